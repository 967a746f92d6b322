import './frame.css';
import { useEffect, useState } from 'react';
import type { Feature } from '../app/feature';
import { FeaturesContext, useFeatures } from '../app/features-context';
import { keepLayout, useNavigation } from '../app/navigation';
import { GoneProject, Home, Sidebar } from '../features/projects/public';
import { useCurrentProject } from '../state/projects';
import { Boundary } from '../ui/Boundary';
import { preloadOverlays } from '../ui/on-demand';
import { Splitter } from '../ui/Splitter';
import { Commands } from './Commands';
import { NoticeStack } from './NoticeStack';
import { StatusBar } from './StatusBar';
import { Workspace } from './Workspace';

function Content() {
  const pageId = useNavigation((state) => state.page);
  const page = useFeatures()
    .flatMap((feature) => feature.pages ?? [])
    .find(({ id }) => id === pageId);
  const project = useCurrentProject();
  if (page) {
    return (
      <Boundary key={page.id} name={page.title}>
        <page.Component />
      </Boundary>
    );
  }
  if (!project) return <Home />;
  return project.state === 'gone' ? (
    <GoneProject project={project} />
  ) : (
    <Workspace key={project.path} project={project} />
  );
}

function Frame() {
  const features = useFeatures();
  const sidebarWidth = useNavigation((state) => state.sidebarWidth);
  return (
    <div className="frame" style={{ '--sidebar-width': `${sidebarWidth}px` } as React.CSSProperties}>
      <header className="toolbar">{features.map(({ Toolbar, order }) => Toolbar && <Toolbar key={order} />)}</header>
      <Sidebar />
      <main className="content">
        <Splitter
          label="Sidebar width"
          edge="left"
          value={sidebarWidth}
          min={180}
          max={340}
          onChange={(width) => useNavigation.setState({ sidebarWidth: width })}
        />
        <Content />
      </main>
      <StatusBar />
    </div>
  );
}

export function App({ features }: { features: Feature[] }) {
  useState(keepLayout);
  // What cannot be seen at first waits for the first paint.
  const [isPainted, setPainted] = useState(false);
  useEffect(() => {
    // A hidden page paints nothing, and must not wait for that.
    const timer = setTimeout(() => setPainted(true), 200);
    requestAnimationFrame(() => setTimeout(() => setPainted(true)));
    return () => clearTimeout(timer);
  }, []);
  useEffect(() => {
    if (isPainted) preloadOverlays();
  }, [isPainted]);
  return (
    <FeaturesContext value={features}>
      <Boundary name="The window">
        <Frame />
        {isPainted && <Commands features={features} />}
      </Boundary>
      {isPainted &&
        features.map(
          ({ Overlay, order }) =>
            Overlay && (
              <Boundary key={order} name="A dialog" isFloating>
                <Overlay />
              </Boundary>
            ),
        )}
      <NoticeStack />
    </FeaturesContext>
  );
}
