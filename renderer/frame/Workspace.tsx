import { ChevronDown, ChevronUp } from 'lucide-react';
import { Tabs } from 'radix-ui';
import { type MouseEvent, useSyncExternalStore } from 'react';
import type { ProjectProps, Tab } from '../app/feature';
import { useFeatures } from '../app/features-context';
import { showPanel, showView, useNavigation } from '../app/navigation';
import { Boundary } from '../ui/Boundary';
import { IconButton } from '../ui/Button';
import { Splitter } from '../ui/Splitter';
import { useLowerPane } from './use-lower-pane';

interface TabsProps extends ProjectProps {
  tabs: Tab[];
}

/** Radix focuses a pressed tab by script, which draws the keyboard's ring. The browser's own focusing follows, without one. */
const dropScriptedFocus = ({ target }: MouseEvent) => (target as Element).closest<HTMLElement>('.tab')?.blur();

function TabList({ tabs, project, label, onPick }: TabsProps & { label: string; onPick(id: string): void }) {
  return (
    <Tabs.List aria-label={label} className="tab-list" onMouseDown={dropScriptedFocus}>
      {tabs.map(({ id, title, icon: Icon, Badge }) => (
        <Tabs.Trigger key={id} value={id} className="tab" onClick={() => onPick(id)}>
          {Icon && <Icon />}
          {title}
          {Badge && <Badge project={project} />}
        </Tabs.Trigger>
      ))}
    </Tabs.List>
  );
}

function TabContent({
  tab: { id, title, Component },
  project,
  isHidden,
}: ProjectProps & { tab: Tab; isHidden?: boolean }) {
  return (
    <Tabs.Content key={id} value={id} className="tab-content" tabIndex={-1} aria-labelledby={undefined}>
      <Boundary name={title}>{!isHidden && <Component project={project} />}</Boundary>
    </Tabs.Content>
  );
}

const activeOf = (tabs: Tab[], id: string) => tabs.find((tab) => tab.id === id) ?? tabs[0];

function Views({ project }: ProjectProps) {
  const views = useFeatures().flatMap((feature) => feature.views ?? []);
  const active = activeOf(
    views,
    useNavigation((state) => state.view),
  );
  // biome-ignore lint/correctness/useHookAtTopLevel: the list of views never changes, so neither does the order
  const tabs = views.filter((view) => !view.useIsEmpty?.(project.path) || view === active);
  return (
    <Tabs.Root className="views" value={active?.id} onValueChange={showView}>
      <div className="tab-bar">
        <TabList tabs={tabs} project={project} label="Views" onPick={showView} />
      </div>
      {active && <TabContent tab={active} project={project} />}
    </Tabs.Root>
  );
}

function onResize(listener: () => void): () => void {
  addEventListener('resize', listener);
  return () => removeEventListener('resize', listener);
}

function Panels({ project }: ProjectProps) {
  const { tabs, active, isShown, toggle } = useLowerPane();
  const features = useFeatures();
  const chosenHeight = useNavigation((state) => state.panelHeight);
  const windowHeight = useSyncExternalStore(onResize, () => innerHeight);
  const panelHeight = chosenHeight || Math.max(200, Math.round(windowHeight * 0.3));
  return (
    <Tabs.Root
      className={isShown ? 'panels' : 'panels is-closed'}
      value={active?.id}
      onValueChange={showPanel}
      style={{ height: isShown ? panelHeight : undefined }}
    >
      {isShown && (
        <Splitter
          label="Lower pane height"
          edge="top"
          value={panelHeight}
          min={120}
          max={Math.max(240, windowHeight - 240)}
          onChange={(height) => useNavigation.setState({ panelHeight: height })}
        />
      )}
      <div className="tab-bar">
        <TabList tabs={tabs} project={project} label="Output" onPick={showPanel} />
        <div className="tab-actions">
          {isShown && active?.Actions && <active.Actions project={project} />}
          <IconButton
            icon={isShown ? ChevronDown : ChevronUp}
            label={isShown ? 'Hide the lower pane' : 'Show the lower pane'}
            onClick={toggle}
          />
        </div>
      </div>
      {isShown &&
        features.map(({ PanelHeader, order }) => PanelHeader && <PanelHeader key={order} project={project} />)}
      {active && <TabContent tab={active} project={project} isHidden={!isShown} />}
      {isShown &&
        features.map(({ PanelFooter, order }) => PanelFooter && <PanelFooter key={order} project={project} />)}
    </Tabs.Root>
  );
}

export function Workspace({ project }: ProjectProps) {
  return (
    <>
      <Views project={project} />
      <Panels project={project} />
    </>
  );
}
