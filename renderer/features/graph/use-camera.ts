import { getViewportForBounds, useReactFlow, useViewportStore } from '@xyflow/react';
import { useEffectEvent, useLayoutEffect, useRef } from 'react';
import { nodeHeight } from './layout/columns';
import type { Box, Layout } from './layout/layout';
import { isWithin, openingOffset } from './layout/opening';

/** At `readable`, the smallest text is 11 px. */
export const zooms = { least: 0.03, readable: 1, fitted: 1.2, most: 2 };

/** The strip at the foot of the canvas that its tools and its key cover. */
const footHeight = 28;

/**
 * Opens on the whole graph, or if that could not be read, on the part around `focus`. It keeps to that until the user
 * moves the view of this `subject`.
 */
export function useCamera(layout: Layout, subject: unknown, focus: readonly Box[]) {
  const flow = useReactFlow();
  const width = useViewportStore((state) => state.width);
  const height = useViewportStore((state) => state.height) - footHeight;
  const isReady = flow.viewportInitialized && width > 0 && height > 0;
  const moved = useRef<unknown>(undefined);
  const noteMoved = () => {
    moved.current = subject;
  };
  const whole = () => getViewportForBounds({ x: 0, y: 0, ...layout }, width, height, zooms.least, zooms.fitted, 0);
  const open = useEffectEvent(() => {
    if (moved.current === subject) return;
    const zoom = Math.max(zooms.readable, whole().zoom);
    const size = { width: layout.width * zoom, height: layout.height * zoom };
    flow.setViewport({ zoom, ...openingOffset(size, { width, height }, focus) });
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: these are what the opening view depends on
  useLayoutEffect(() => void (isReady && open()), [isReady, layout, width, height]);

  const fit = () => {
    if (whole().zoom < zooms.readable) noteMoved();
    else moved.current = undefined;
    flow.setViewport(whole(), { duration: 200 });
  };
  const reveal = (id: string | undefined) => {
    const box = layout.boxes.get(id ?? '');
    if (!box) return;
    const { x, y, zoom } = flow.getViewport();
    const isInView =
      isWithin(box.x * zoom + x, box.width * zoom, width) &&
      isWithin((box.y - nodeHeight / 2) * zoom + y, nodeHeight * zoom, height);
    if (isInView && zoom > zooms.readable / 2) return;
    noteMoved();
    flow.setCenter(box.x + box.width / 2, box.y, { zoom: Math.max(zoom, zooms.readable), duration: 200 });
  };
  const zoomBy = (factor: number) => {
    noteMoved();
    flow.zoomTo(flow.getZoom() * factor, { duration: 120 });
  };
  return { fit, reveal, zoomBy, noteMoved, isReady };
}
