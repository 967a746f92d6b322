import { app, session } from 'electron';

type Variables = Record<string, string | undefined>;

const schemes: Record<string, string> = { PROXY: 'http', HTTPS: 'https', SOCKS: 'socks4', SOCKS5: 'socks5h' };
const gitHosts = ['https://github.com/', 'https://gitlab.com/', 'https://bitbucket.org/', 'https://codeberg.org/'];
const patienceMilliseconds = 3000;

/** git ignores the system's proxy, so it is told which one serves each public git host. Variables that name a proxy win. */
export async function shareProxyWithGit(env: Variables): Promise<void> {
  if (Object.keys(env).some((name) => /^(https?|all)_proxy$/i.test(name) && env[name])) return;
  await app.whenReady();
  const asked = gitHosts.map(async (address) => {
    const [kind = '', place] = (await session.defaultSession.resolveProxy(address)).split(/[\s;]+/);
    if (!schemes[kind] || !place) return;
    const count = Number(env.GIT_CONFIG_COUNT ?? 0);
    env[`GIT_CONFIG_KEY_${count}`] = `http.${address}.proxy`;
    env[`GIT_CONFIG_VALUE_${count}`] = `${schemes[kind]}://${place}`;
    env.GIT_CONFIG_COUNT = String(count + 1);
  });
  // Builds wait for this, and a proxy script may be out of reach.
  await Promise.race([Promise.allSettled(asked), new Promise((resolve) => setTimeout(resolve, patienceMilliseconds))]);
}
