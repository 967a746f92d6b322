import { defaultRegistry } from '../../../shared/pins/source';
import type { Context } from '../storage/context';
import type { Environment } from '../system/environment';
import { gitConfigVariables } from '../system/git';
import { throughMirror } from '../system/http/mirror';
import { mirrorSettings } from './git-remote';
import { registryOf } from './registry';

export interface HaxelibRoute {
  /** For `-R`. Absent where haxelib's own default is right. */
  remote?: string;
  env: Environment;
}

/** How to send the real haxelib, and the git that it starts, where Haft itself would go. `given` is the user's own `-R`. */
export function haxelibRoute(context: Context, given?: string): HaxelibRoute {
  const mirror = context.mirror();
  const registry = given ? `${/^https?:\/\//.test(given) ? '' : 'https://'}${given}` : registryOf(context);
  const direct = new URL(registry.replace(/\/*$/, '/'));
  const address = throughMirror(direct, mirror);
  const isChanged = address !== direct.href || (!given && direct.href !== new URL(defaultRegistry).href);
  const env = mirror ? gitConfigVariables(context.host.env, mirrorSettings(mirror)) : {};
  return { remote: isChanged ? address : undefined, env };
}
