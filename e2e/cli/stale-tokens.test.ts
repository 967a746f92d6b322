import { expect } from 'vitest';
import { redirect, tokensOf } from '../mirror/reply';
import { read, writeFiles } from '../support/files';
import { emptyProject, pinsOf } from '../support/libraries';
import { libraryFiles } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { test } from '../support/test';

const version = '1.0.0';
const [stale, good] = ['made-up-stale-token-123', 'made-up-good-token-456'];

function prepare(sandbox: Sandbox, address: string, token?: string) {
  writeFiles(sandbox.haftHome, { 'settings.json': JSON.stringify({ sendTokensToMirror: true }) });
  sandbox.mirror.expiredTokens.add(stale);
  const repository = Object.assign(sandbox.mirror.repository(address), { token });
  repository.commit(libraryFiles({ name: 'lib', version }));
  return { project: emptyProject(sandbox), repository };
}

const warningsIn = ({ stderr }: { stderr: string }) => stderr.match(/\S+ refused the token from [^,]+/g);

test.for([
  ['github.com', ['gh:example/lib'], { GITHUB_TOKEN: stale }, 'GITHUB_TOKEN'],
  ['github.com', ['gh:example/lib', '--gh-credentials', `me:${stale}`], {}, '--gh-credentials'],
  ['github.com', ['git:https://github.com/example/lib.git'], { GH_TOKEN: stale }, 'GH_TOKEN'],
  ['gitlab.com', ['gitlab:example/lib'], { GITLAB_TOKEN: stale }, 'GITLAB_TOKEN'],
  ['gitlab.com', ['gitlab:example/lib', '--gl-private-token', stale], {}, '--gl-private-token'],
  ['git.example.com', [`git:https://me:${stale}@git.example.com/example/lib.git`], {}, "the library's address"],
  ['lib.haxe.org', ['lib'], { HAFT_TOKENS: `lib.haxe.org=${stale}` }, 'HAFT_TOKENS'],
] as const)(
  'a public library on %s is added by %s despite a stale token',
  async ([host, args, env, from], { sandbox }) => {
    const { project } = prepare(sandbox, `${host}/example/lib`);
    await sandbox.mirror.publish({ name: 'lib', version });
    const result = await sandbox.haftOk(project, ['add', ...args], { env });
    expect(warningsIn(result)).toEqual([`${host} refused the token from ${from}`]);
    expect(Object.keys(pinsOf(project))).toEqual(['lib.hxml']);
    expect(JSON.stringify(result)).not.toContain(stale);
  },
);

test.for([
  ['github.com', 'gh:example/lib'],
  ['gitlab.com', 'gitlab:example/lib'],
  ['git.example.com', 'git:https://git.example.com/example/lib.git'],
])(
  'for a private library on %s the stale token is named, and a saved one is tried next',
  async ([host, source], { sandbox }) => {
    const { project } = prepare(sandbox, `${host}/example/lib`, good);
    const env = { HAFT_TOKENS: `${host}=${stale}` };
    const refused = await sandbox.haft(project, ['add', source], { env });
    expect(refused.code).toBe(1);
    expect(refused.stderr).toContain(`replace the token from HAFT_TOKENS, which ${host} refused`);
    await sandbox.context().tokens.store(host, good);
    expect(warningsIn(await sandbox.haftOk(project, ['add', source], { env }))?.join()).not.toContain('Settings');
  },
);

test('a token that is not stale is not called so when the library is missing', async ({ sandbox }) => {
  const { project } = prepare(sandbox, 'gitlab.com/example/lib');
  const result = await sandbox.haft(project, ['add', 'gitlab:example/other'], { env: { GITLAB_TOKEN: good } });
  expect(result.stderr).toContain('Check its spelling, and that the token from GITLAB_TOKEN may read it.');
  expect(warningsIn(result)).toBeNull();
});

test("a stale token does not make git erase the user's own login, which is tried last", async ({ sandbox }) => {
  const { project } = prepare(sandbox, 'git.example.com/lib', good);
  const login = `${sandbox.mirror.url.replace('//', `//me:${good}@`)}\n`;
  writeFiles(sandbox.home, { '.gitconfig': '[credential]\nhelper = store\n', '.git-credentials': login });
  const env = { HAFT_TOKENS: `git.example.com=${stale}` };
  await sandbox.haftOk(project, ['add', 'git:https://git.example.com/lib.git'], { env });
  expect(read(sandbox.home, '.git-credentials')).toContain(good);
});

test("a submodule's host may refuse its token while the library's own host needs one", async ({ sandbox }) => {
  const { project, repository } = prepare(sandbox, 'git.example.com/lib', good);
  const commit = sandbox.mirror.repository('github.com/example/part').commit({ 'part.txt': 'here' });
  repository.commit({ '.gitmodules': '[submodule "part"]\npath = part\nurl = https://github.com/example/part.git\n' });
  repository.git('update-index', '--add', '--cacheinfo', `160000,${commit},part`);
  repository.git('commit', '--quiet', '-m', 'Add a part');
  const env = { GITHUB_TOKEN: stale, HAFT_TOKENS: `git.example.com=${good}` };
  const result = await sandbox.haftOk(project, ['add', 'git:https://git.example.com/lib.git'], { env });
  expect(warningsIn(result)).toEqual(['github.com refused the token from GITHUB_TOKEN']);
});

test("a token in an address's query is dropped when refused, and a 403 or 404 is tried without too", async ({
  sandbox,
}) => {
  prepare(sandbox, 'example.com/unused');
  const context = sandbox.context({ env: { ...sandbox.env, HAFT_TOKENS: `b.example.com=${good}` } });
  const warnings: string[] = [];
  context.events.on('warning', ({ message }) => warnings.push(message));
  expect(await context.http.text(`${sandbox.mirror.serve('a.example.com/file', 'one')}?token=${stale}`)).toBe('one');
  for (const status of [403, 404]) {
    sandbox.mirror.intercept(`/${status}`, (usual, request) => (tokensOf(request).length > 0 ? { status } : usual));
    expect(await context.http.text(sandbox.mirror.serve(`b.example.com/${status}`, 'two'))).toBe('two');
  }
  expect(warnings).toEqual([
    "a.example.com refused the token from the library's address, so Haft went on without it.",
    'b.example.com refused the token from HAFT_TOKENS, so Haft went on without it.',
  ]);
});

test('a 401 from the host that a redirect leads to does not blame the token', async ({ sandbox }) => {
  prepare(sandbox, 'example.com/unused');
  const context = sandbox.context({ env: { ...sandbox.env, HAFT_TOKENS: `a.example.com=${good}` } });
  sandbox.mirror.intercept('a.example.com', () => redirect('https://b.example.com/file'));
  sandbox.mirror.intercept('b.example.com', () => ({ status: 401 }));
  const hint = 'Check its spelling, and that the token from HAFT_TOKENS may read it.';
  await expect(context.http.text('https://a.example.com/file')).rejects.toMatchObject({ hint });
});
