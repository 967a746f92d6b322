import { app } from 'electron';
import { startDesktop } from './start';
import { reportFatal } from './window';

export function runDesktop(): void {
  startDesktop(__dirname).catch((error) => {
    reportFatal('Haft could not start', error);
    app.exit(1);
  });
}
