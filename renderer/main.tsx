import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './app/theme.css';
import './ui/ui.css';
import { createRoot } from 'react-dom/client';
import { toFailure } from '../shared/errors';
import { connect } from './app/engine';
import type { Feature } from './app/feature';
import { loadSettings } from './app/settings';
import { App } from './frame/App';
import { FailedSlate } from './ui/BlankSlate';

const modules = import.meta.glob<Feature>('./features/*/feature.{ts,tsx}', { eager: true, import: 'feature' });
const features = Object.values(modules).sort((a, b) => a.order - b.order);
const root = createRoot(document.getElementById('root') as HTMLElement);

async function start(): Promise<void> {
  connect();
  // With its font at hand, the first paint needs no stand-in font and no second layout.
  const font = document.fonts.load('13px "Inter Variable"').catch(() => undefined);
  await loadSettings();
  await Promise.all([font, ...features.map((feature) => feature.start?.())]);
  root.render(<App features={features} />);
}

start().catch((error) => {
  root.render(
    <FailedSlate title="Haft could not start" failure={toFailure(error)} onRetry={() => location.reload()} />,
  );
});
