import { relative } from 'node:path';
import { withForwardSlashes } from '../../system/paths';

export const eventsPath = '/__haft/events';
export const clientPath = '/__haft/client.js';

export const reportPath = '/__haft/report';

/** Sends the page's traces and uncaught errors. A game's loop repeats one 60 times a second, so repeats are only counted. */
const reporting = `
  const counts = new Map();
  let waiting = [];
  const send = () => {
    fetch('${reportPath}', { method: 'POST', body: JSON.stringify(waiting) }).catch(() => {});
    waiting = [];
  };
  const report = (entry) => {
    // An error is the same if it comes from the same place, whatever its words.
    const key = entry.stack?.replace(entry.text, '') || entry.text;
    const times = (counts.get(key) ?? 0) + 1;
    if (counts.size > 5000) counts.clear();
    counts.set(key, times);
    const isFolded = times > (entry.stack === undefined ? 20 : 1);
    if (isFolded && !/^10+$/.test(times)) return;
    if (waiting.length === 0) setTimeout(send, 50);
    if (waiting.length < 500 || entry.stack !== undefined) waiting.push(isFolded ? { text: entry.text, times } : entry);
  };
  const textOf = (value) => {
    try {
      return (typeof value === 'object' && !(value instanceof Error) && value?.toString === {}.toString ? JSON.stringify(value) : String(value)).slice(0, 2000);
    } catch {
      return '[object]';
    }
  };
  const { log } = console;
  console.log = (...values) => {
    if (typeof values[0] === 'string' && /^.+?\\.hx:\\d+:/.test(values[0])) report({ text: values.map(textOf).join(' ') });
    log.apply(console, values);
  };
  const thrown = (error, place) => report({ text: textOf(error?.message ?? error), stack: error?.stack ?? place });
  addEventListener('error', (event) => thrown(event.error ?? event.message, event.filename + ':' + event.lineno + ':' + event.colno));
  addEventListener('unhandledrejection', (event) => thrown(event.reason, ''));
`;

/** Reloads after a good build, and after a bad one lays its errors over the page, as text. */
export const clientScript = `{${reporting}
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
export function withClient(page: Buffer, build: string): Buffer {
  const tag = Buffer.from(`<script src="${clientPath}?build=${build}"></script>`);
  // Before the page's own scripts, so that it hears them. One in a comment does not count.
  const start = page
    .toString('latin1')
    .replace(/<!--.*?-->/gs, (comment) => ' '.repeat(comment.length))
    .search(/<script\b/i);
  const at = start < 0 ? page.length : start;
  return Buffer.concat([page.subarray(0, at), tag, page.subarray(at)]);
}

// Heaps stops at once without this canvas.
const heapsBody =
  '<body style="margin:0;overflow:hidden">\n<canvas id="webgl" style="width:100vw;height:100vh"></canvas>';

/** For a project that has no page of its own. */
export function pageFor(root: string, script: string, isHeaps = false): string {
  const address = withForwardSlashes(relative(root, script)).split('/').map(encodeURIComponent).join('/');
  return `<!doctype html>\n<meta charset="utf-8">\n<title>Preview</title>\n${isHeaps ? heapsBody : '<body>'}\n<script src="/${address}"></script>`;
}
