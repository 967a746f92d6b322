import { relative } from 'node:path';
import { withForwardSlashes } from '../../system/paths';

export const eventsPath = '/__haft/events';
export const clientPath = '/__haft/client.js';

/** Reloads after a good build, and after a bad one lays its errors over the page, as text. */
export const clientScript = `{
  let overlay;
  const { search } = new URL(document.currentScript.src);
  new EventSource('${eventsPath}' + search).onmessage = ({ data, lastEventId }) => {
    const errors = JSON.parse(data);
    if (errors.length === 0) {
      // Once for each build, since a service worker may keep giving the old page.
      if (sessionStorage.haftBuild !== lastEventId) location.reload();
      sessionStorage.haftBuild = lastEventId;
      return;
    }
    overlay ??= document.documentElement.appendChild(document.createElement('pre'));
    overlay.setAttribute('role', 'alert');
    overlay.style.cssText = 'position:fixed;inset:0;z-index:2147483647;margin:0;padding:32px;overflow:auto;' +
      'background:#17191df2;color:#ff8a92;font:14px/1.6 ui-monospace,monospace;white-space:pre-wrap';
    overlay.textContent = ['The build failed', ...errors].join('\\n\\n');
  };
}`;

/** The page names the build that it was served from, to be told of one that ends while it loads. */
export const clientTagFor = (build: string): string => `\n<script src="${clientPath}?build=${build}"></script>\n`;

// Heaps stops at once without this canvas.
const heapsBody =
  '<body style="margin:0;overflow:hidden">\n<canvas id="webgl" style="width:100vw;height:100vh"></canvas>';

/** For a project that has no page of its own. */
export function pageFor(root: string, script: string, isHeaps = false): string {
  const address = withForwardSlashes(relative(root, script)).split('/').map(encodeURIComponent).join('/');
  return `<!doctype html>\n<meta charset="utf-8">\n<title>Preview</title>\n${isHeaps ? heapsBody : '<body>'}\n<script src="/${address}"></script>`;
}
