import { ArrowDown, ArrowUp, X } from 'lucide-react';
import { memo, useState } from 'react';
import type { ProjectSummary } from '../../../shared/contract/home';
import { formatAge } from '../../../shared/format';
import { haxeVersionLabel } from '../../../shared/haxe-version';
import { showView } from '../../app/navigation';
import { shortPath } from '../../app/settings';
import { forgetProject, openProject, selectProject, useProjects } from '../../state/projects';
import { Badge } from '../../ui/Badge';
import { IconButton } from '../../ui/Button';
import { StateIcon } from '../build/public';

/** Numbers in a text sort by their value, so that 4.10 follows 4.9. */
const sortable = (text: string | null) => text?.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(9, '0'));

const columns = {
  Project: { width: undefined, keyOf: ({ name }) => sortable(name) },
  Kind: { width: 72, keyOf: ({ kind }) => sortable(kind) },
  Haxe: { width: 88, keyOf: ({ haxe }) => sortable(haxe) },
  State: { width: 126, keyOf: ({ lacks }) => sortable(lacks ?? '') },
  Branch: { width: '12%', keyOf: ({ branch }) => sortable(branch) },
  'Last build': { width: 132, keyOf: ({ lastBuild }) => (lastBuild ? -lastBuild.startedAt : undefined) },
} satisfies Record<string, { width?: number | string; keyOf(project: ProjectSummary): string | number | undefined }>;

type Order = { by: keyof typeof columns; direction: 1 | -1 };

/** Those with nothing to show in the column come last either way. */
function sorted(projects: readonly ProjectSummary[], { by, direction }: Order): ProjectSummary[] {
  return projects
    .map((project) => ({ project, key: columns[by].keyOf(project) }))
    .sort(({ key: a }, { key: b }) =>
      a === b ? 0 : a === undefined ? 1 : b === undefined ? -1 : (a < b ? -1 : 1) * direction,
    )
    .map(({ project }) => project);
}

async function open(path: string): Promise<void> {
  const inSidebar = useProjects.getState().projects.find((project) => project.path === path);
  if (inSidebar) selectProject(inSidebar);
  else if (await openProject(path)) showView('overview');
}

const Row = memo(function Row({ project }: { project: ProjectSummary }) {
  const { path, name, kind, haxe, lacks, needsMending, branch, lastBuild } = project;
  const tone = needsMending ? 'danger' : !haxe ? 'neutral' : lacks ? 'warning' : 'success';
  return (
    <tr onClick={() => open(path)}>
      <td title={path}>
        <button type="button" className="project-name truncate">
          {name}
        </button>
        <p className="muted small truncate">{shortPath(path)}</p>
      </td>
      <td>{kind}</td>
      <td title={haxe ?? undefined}>{haxe && haxeVersionLabel(haxe)}</td>
      <td>
        <Badge tone={tone}>{lacks ?? 'Ready'}</Badge>
      </td>
      <td className="muted" title={branch ?? undefined}>
        {branch}
      </td>
      <td className="muted" title={lastBuild?.file}>
        {lastBuild && (
          <span className="row">
            <StateIcon state={lastBuild.state} label={lastBuild.state} /> {formatAge(Date.now() - lastBuild.startedAt)}
          </span>
        )}
      </td>
      <td>
        <IconButton
          icon={X}
          label={`Take ${name} off the list`}
          title="Remove from this list. The folder stays."
          onClick={(event) => {
            event.stopPropagation();
            forgetProject(path);
          }}
        />
      </td>
    </tr>
  );
});

export function ProjectTable({ projects }: { projects: ProjectSummary[] }) {
  const [order, setOrder] = useState<Order>({ by: 'Project', direction: 1 });
  const [Arrow, sortWord] =
    order.direction === 1 ? ([ArrowDown, 'ascending'] as const) : ([ArrowUp, 'descending'] as const);
  return (
    <div className="scroll">
      <table className="table project-table" aria-label="Known projects">
        <thead>
          <tr>
            {(Object.keys(columns) as Order['by'][]).map((by) => (
              <th key={by} style={{ width: columns[by].width }} aria-sort={by === order.by ? sortWord : undefined}>
                <button
                  type="button"
                  className="row"
                  onClick={() => setOrder({ by, direction: by === order.by && order.direction === 1 ? -1 : 1 })}
                >
                  {by} {by === order.by && <Arrow />}
                </button>
              </th>
            ))}
            <th style={{ width: 44 }}>
              <span className="visually-hidden">Actions</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {sorted(projects, order).map((project) => (
            <Row key={project.path} project={project} />
          ))}
        </tbody>
      </table>
    </div>
  );
}
