import { type ComponentType, type ReactNode, useEffect, useState } from 'react';
import { Loading } from './BlankSlate';

type Load<Props> = () => Promise<{ default: ComponentType<Props> }>;

/** Like React's `lazy`, which would hold a loaded view back until its fallback had been up for 300 ms. */
export function onDemand<Props extends object>(load: Load<Props>, fallback: ReactNode = <Loading />) {
  let Loaded: ComponentType<Props> | undefined;
  const preload = async () => {
    Loaded ??= (await load()).default;
  };
  // biome-ignore lint/correctness/noComponentHookFactories: it is called once for each view, when its module loads
  function OnDemand(props: Props) {
    const [outcome, setOutcome] = useState<{ error?: unknown } | undefined>(Loaded && {});
    useEffect(() => {
      if (!outcome)
        preload().then(
          () => setOutcome({}),
          (error) => setOutcome({ error }),
        );
    }, [outcome]);
    if (outcome?.error) throw outcome.error;
    return Loaded ? <Loaded {...props} /> : fallback;
  }
  return Object.assign(OnDemand, { preload });
}

const overlays: { preload(): Promise<void> }[] = [];

/** A dialog or dropdown. It stays out of the launch, but is fetched soon after, so that it misses no key press. */
export function overlayOnDemand<Props extends object>(load: Load<Props>): ComponentType<Props> {
  const overlay = onDemand(load, null);
  overlays.push(overlay);
  return overlay;
}

export function preloadOverlays(): void {
  // One that fails is tried again, and reported, when it is opened.
  for (const { preload } of overlays) preload().catch(() => undefined);
}
