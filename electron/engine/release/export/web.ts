import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, posix, relative, resolve } from 'node:path';
import type { PreviewSite } from '../../build/run/preview';
import { pageFor } from '../../build/run/preview-page';
import type { PreparedBuild } from '../../build/sections';
import { ancestors, isFile, isFolder, isInside, isReallyInside, namesIn, withForwardSlashes } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { decodeText, editableText } from '../../system/text';
import { isOwnFolder, walk } from '../../system/walk';
import { secretIn } from '../secrets';
import type { Contents } from '../zip';
import { filesBelow, isHidden } from '../zip';
import { mapAddresses, mentionsIn, pathOfAddress } from './references';

const mediaFile =
  /\.(png|jpe?g|gif|webp|avif|svg|ico|ktx2?|basis|dds|mp3|ogg|wav|m4a|flac|mp4|webm|ttf|otf|woff2?|fnt|atlas|pak|wasm|glb|gltf|hmd|ldtkl?|tmx|cdb|json|csv|css)$/i;
const dataFile = /\.(json|webmanifest|xml|fnt|atlas|gltf|ldtkl?|tmx|tsx|cdb|svg)$/i;
/** Sources, the project's own files and other builds, which a script names without loading them. */
const notForPlayers =
  /\.(hx|hxml|hxp|map|zip|n|hl|md|lock|sh|bat|exe|log)$|(^|\/)(haxelib|haft|hmm|package|package-lock|tsconfig|hxformat|checkstyle)\.json$|(^|\/)(haxe_libraries|dump)\//i;
const mostScannedBytes = 50_000_000;

const textOfFile = (file: string) => (statSync(file).size < mostScannedBytes ? decodeText(readFileSync(file)) : '');

/** The nearest page that loads the script, else any other that does, else the nearest. */
function pageOf(project: string, script: string): string | undefined {
  const pagesIn = (folders: string[]) => folders.map((folder) => join(folder, 'index.html')).filter(isFile);
  const folders = ancestors(dirname(script)).filter((folder) => isInside(project, folder));
  const above = pagesIn(folders);
  const otherwiseNamed = () =>
    folders
      .flatMap((folder) => namesIn(folder).flatMap((name) => (/\.html?$/i.test(name) ? join(folder, name) : [])))
      .filter(isFile);
  const loads = (page: string) => textOfFile(page).includes(basename(script));
  const others = () => pagesIn(walk(project, { enters: isOwnFolder, takes: () => false }, 500).folders);
  return above.find(loads) ?? others().find(loads) ?? otherwiseNamed().find(loads) ?? above[0];
}

/** Follows what a page loads, from file to file. */
class Site {
  readonly contents: Contents = new Map();
  readonly root: string;
  /** Resources that are inside the script. */
  private readonly embedded: string[];

  constructor(
    private readonly build: PreparedBuild,
    private readonly script: string,
    private readonly page: string,
    private readonly warn: (text: string) => void,
  ) {
    this.root = dirname(page);
    const embedsFolders = textOfFile(script).includes('EmbedFileSystem');
    this.embedded = build.description.inputs.filter((input) => isFile(input) || embedsFolders);
  }

  gather(): void {
    this.add(this.page, 'index.html');
    this.add(this.script);
    // A folder that holds no sources is there for the page, which may make up the names of its media as it runs.
    const { scope, description } = this.build;
    if ([scope.folder, ...description.classPaths].some((path) => isInside(this.root, path))) return;
    for (const path of filesBelow(this.root, isOwnFolder)) if (mediaFile.test(path)) this.guess(join(this.root, path));
  }

  /** What lies above the page moves down beside it. */
  private nameOf(file: string): string {
    const path = withForwardSlashes(relative(this.root, file));
    return isAbsolute(path) ? basename(file) : path.replace(/^(\.\.\/)+/, '');
  }

  private add(file: string, name = this.nameOf(file)): void {
    if (this.contents.has(name)) return;
    this.contents.set(name, file);
    const isPage = /\.html?$/i.test(file);
    if (isPage || /\.css$/i.test(file)) this.followAddresses(file, name);
    if (isPage || /\.[cm]?js$/i.test(file)) this.followMentions(file, true);
    else if (dataFile.test(file)) this.followMentions(file, false);
  }

  /** A host such as itch.io serves the zip from a subfolder, so each address has to count from its own file. */
  private followAddresses(from: string, name: string): void {
    const { folder: project } = this.build.scope;
    const { text, encode } = editableText(readFileSync(from));
    const changed = mapAddresses(text, (address) => {
      const path = pathOfAddress(address);
      if (path === undefined) return address;
      const named = join(path.startsWith('/') ? this.root : dirname(from), path);
      const file = isFolder(named) ? join(named, 'index.html') : named;
      const fault = !isFile(file)
        ? 'does not exist'
        : file !== this.script && !isInside(project, file)
          ? 'is outside the project'
          : secretIn(file);
      if (fault && file !== this.script) {
        this.warn(`${fromRoot(project, from)} names ${path}, which ${fault}. It is not in the zip.`);
        return address;
      }
      this.add(file);
      if (!path.startsWith('/') && isInside(this.root, file) && isInside(this.root, from)) return address;
      const route = posix.relative(posix.dirname(name), this.nameOf(file)).split('/').map(encodeURIComponent);
      return route.join('/') + address.replace(/^[^?#]*/, '');
    });
    if (changed !== text) this.contents.set(name, encode(changed));
  }

  private followMentions(from: string, isScript: boolean): void {
    const text = textOfFile(from);
    const { paths, patterns } = mentionsIn(/\.html?$/i.test(from) ? text.replace(/<!--.*?-->/gs, '') : text, isScript);
    for (const base of new Set([this.root, dirname(from)])) {
      for (const path of paths) this.guess(join(base, path), true);
      for (const [start, end] of new Map(patterns.map((pattern) => [pattern.join('\n'), pattern])).values()) {
        const prefix = join(base, start);
        const folder = start.endsWith('/') ? prefix : dirname(prefix);
        if (!isInside(this.root, folder) || !isFolder(folder) || !isInside(base, folder)) continue;
        const names = resolve(folder) === this.root ? namesIn(folder) : filesBelow(folder, isOwnFolder);
        for (const file of names.map((path) => join(folder, path)))
          if (file.startsWith(prefix) && file.endsWith(end)) this.guess(file);
      }
    }
  }

  /** Heaps names what it has embedded from its own folder, so a path that is written out in full is loaded. */
  private guess(file: string, isWrittenOut = false): void {
    const { scope, description } = this.build;
    const path = withForwardSlashes(relative(this.root, file));
    if (!isInside(this.root, file) || this.contents.has(path) || !isFile(file)) return;
    const isEmbedded = this.embedded.some((input) =>
      isWrittenOut && input !== this.root ? input === file : isInside(input, file),
    );
    const isOtherOutput = !isWrittenOut && description.outputs.some((output) => isInside(output, file));
    if (isEmbedded || isOtherOutput || isHidden(path) || notForPlayers.test(path)) return;
    const fault = !isReallyInside(scope.folder, file) ? 'leads outside the project' : secretIn(file);
    if (fault) this.warn(`${fromRoot(scope.folder, file)} ${fault}. It is not in the zip.`);
    else this.add(file);
  }
}

/** The page, as `index.html`, with what it needs. `root` is the folder that the top of the zip stands for. */
export function siteContents(
  build: PreparedBuild,
  { script = '', isHeaps }: PreviewSite,
  warn: (text: string) => void,
) {
  const { folder: project } = build.scope;
  const page = pageOf(project, script);
  const site = new Site(build, script, page ?? join(dirname(script), 'index.html'), warn);
  if (!page) {
    const title = basename(project).replace(/[&<]/g, (sign) => `&#${sign.charCodeAt(0)};`);
    const made = pageFor(site.root, script, isHeaps)
      .replace('src="/', 'src="')
      .replace('>Preview<', () => `>${title}<`);
    site.contents.set('index.html', Buffer.from(`${made}\n`));
  }
  site.gather();
  return { contents: site.contents, root: site.root };
}
