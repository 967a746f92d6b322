import { memo } from 'react';
import type { ComparedNode } from '../../../shared/graph/compare';
import { nodeLabel } from '../../../shared/graph/formats';
import { marksOf } from '../../../shared/graph/model';
import { changeSymbols, changeWords } from '../../../shared/pins/changes';
import { changeTones, toneOfMark } from '../libraries/public';
import { nodeHeight } from './layout/columns';
import type { Box } from './layout/layout';
import { badgesOf, badgeWidth, captionOf, hasDot, nameOf, textInsets } from './node-text';

interface NodeProps extends Box {
  node: ComparedNode;
  emphasis: string;
  isTabStop: boolean;
  isOnShelf: boolean;
  isBrief: boolean;
}

function Badge({ marks, right }: { marks: string[]; right: number }) {
  const text = marks.join(', ');
  const width = badgeWidth(text);
  return (
    <g className={`tone-${toneOfMark(marks[0] ?? '')}`} transform={`translate(${right - width} -11)`}>
      <rect className="node-mark" width={width} height={15} rx={7.5} />
      <text className="node-mark-text" x={width / 2} y={11.3}>
        {text}
      </text>
    </g>
  );
}

export const Node = memo(function Node({ node, x, y, width, emphasis, isTabStop, isOnShelf, isBrief }: NodeProps) {
  const { change } = node;
  const marks = marksOf(node);
  const badges = badgesOf(node, isOnShelf);
  const state = marks.find((mark) => !['clash', 'cycle', 'unused'].includes(mark));
  const tone = change ? changeTones[change] : toneOfMark(state ?? 'ready');
  const isAbsent = change === 'removed' || state === 'no pin';
  const label = `${nodeLabel(node)}${change ? `, ${changeWords[change]}` : ''}`;
  return (
    // biome-ignore lint/a11y/useSemanticElements: SVG has no button element
    <g
      role="button"
      tabIndex={isTabStop ? 0 : -1}
      aria-label={label}
      aria-pressed={emphasis === 'is-selected'}
      data-node={node.id}
      className={`node is-${node.kind} tone-${tone} ${change ? 'is-changed' : ''} ${isAbsent ? 'is-absent' : ''} ${emphasis}`}
      transform={`translate(${x} ${y - nodeHeight / 2})`}
    >
      <title>{label}</title>
      <rect className="node-box" width={width} height={nodeHeight} rx={7} />
      <text className="node-name" x={textInsets.name} y={15.5}>
        {nameOf(node)}
      </text>
      {hasDot(node) && (
        <circle className={state === 'missing' ? 'node-dot is-hollow' : 'node-dot'} cx={12} cy={25.5} r={2.6} />
      )}
      <text className="node-caption" x={hasDot(node) ? textInsets.afterDot : textInsets.name} y={29.5}>
        {captionOf(node, isBrief)}
      </text>
      {badges.length > 0 && <Badge marks={badges} right={width + 4} />}
      {change && (
        <>
          <circle className="node-symbol" cx={-1} cy={0} r={8.5} />
          <text className="node-symbol-text" x={-1} y={4.2}>
            {changeSymbols[change]}
          </text>
        </>
      )}
    </g>
  );
});
