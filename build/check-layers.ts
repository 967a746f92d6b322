import { readdirSync, readFileSync } from 'node:fs';
import { layerViolations } from './layer-violations';
import { topFolders } from './layers';

const files = Object.keys(topFolders)
  .flatMap((top) =>
    readdirSync(top, { recursive: true, encoding: 'utf8' }).map((path) => `${top}/${path.replaceAll('\\', '/')}`),
  )
  .filter((path) => /(?<!\.test)\.tsx?$/.test(path));
const violations = layerViolations(Object.fromEntries(files.map((file) => [file, readFileSync(file, 'utf8')])));
for (const violation of violations) console.error(violation);
process.exitCode = violations.length > 0 ? 1 : 0;
