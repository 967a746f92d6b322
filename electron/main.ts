import { app } from 'electron';
import { startDesktop } from './desktop/start';
import { reportFatal } from './desktop/window';

startDesktop(__dirname).catch((error) => {
  reportFatal('Haft could not start', error);
  app.exit(1);
});
