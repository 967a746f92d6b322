import { type KeyboardEvent, type PointerEvent, useRef } from 'react';

interface SplitterProps {
  label: string;
  /** The edge of its parent on which it lies. `left` sizes the pane before it; `top` sizes the parent. */
  edge: 'left' | 'top';
  value: number;
  min: number;
  max: number;
  onChange(value: number): void;
}

const keySteps: Record<string, number> = { ArrowRight: 16, ArrowUp: 16, ArrowLeft: -16, ArrowDown: -16 };

export function Splitter({ label, edge, value, min, max, onChange }: SplitterProps) {
  const grabOffset = useRef(0);
  const positionOf = (event: PointerEvent) => (edge === 'left' ? event.clientX : -event.clientY);
  const resize = (size: number) => onChange(Math.round(Math.min(max, Math.max(min, size))));
  const grab = (event: PointerEvent) => {
    event.preventDefault();
    grabOffset.current = value - positionOf(event);
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const drag = (event: PointerEvent) =>
    event.currentTarget.hasPointerCapture(event.pointerId) && resize(grabOffset.current + positionOf(event));
  const nudge = ({ key }: KeyboardEvent) => key in keySteps && resize(value + (keySteps[key] ?? 0));
  return (
    // biome-ignore lint/a11y/useSemanticElements: <hr> cannot be dragged or focused
    <div
      role="separator"
      tabIndex={0}
      className={`splitter ${edge}`}
      aria-label={label}
      aria-orientation={edge === 'left' ? 'vertical' : 'horizontal'}
      aria-valuenow={value}
      aria-valuemin={min}
      aria-valuemax={max}
      onPointerDown={grab}
      onPointerMove={drag}
      onKeyDown={nudge}
    />
  );
}
