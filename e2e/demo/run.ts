import { launch } from '../../build/launch';
import { obtainToolchains } from '../setup/toolchains';
import { Sandbox } from '../support/sandbox';
import { createSample } from './sample';

await obtainToolchains();
const sandbox = await Sandbox.create();
try {
  const { game } = await createSample(sandbox);
  // Slow enough for the progress to be seen.
  sandbox.mirror.latencyMilliseconds = 150;
  console.error(
    `The demo lives in ${sandbox.root}, and is removed when you close it. Its mirror has Haxe 4.1.5, 4.2.5 and 4.3.6.`,
  );
  process.exitCode = await launch([...process.argv.slice(2), game], {
    ...sandbox.env,
    XAUTHORITY: process.env.XAUTHORITY ?? `${process.env.HOME}/.Xauthority`,
  });
} finally {
  await sandbox.dispose();
}
