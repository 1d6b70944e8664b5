const { existsSync, readdirSync } = require('node:fs');
const { dirname, join } = require('node:path');

const SHARED = ['{workspaceRoot}/tsconfig.base.json', '{workspaceRoot}/package-lock.json'];

const has = (folder, pattern) => existsSync(folder) && readdirSync(folder).some(name => pattern.test(name));

function targetsOf(root, folder) {
  const task = (command, more) => ({ command, options: { cwd: root }, cache: true, ...more });
  const targets = {};
  if (has(join(folder, 'src'), /\.ts$/) || has(join(folder, 'test'), /\.ts$/))
    targets.lint = task('oxlint --deny-warnings -c ../../.oxlintrc.json .', {
      inputs: ['{projectRoot}/**/*', '{workspaceRoot}/.oxlintrc.json', ...SHARED],
    });
  if (has(join(folder, 'src'), /^index\.ts$/) && !root.startsWith('tools/'))
    targets.build = task('tsc', {
      dependsOn: ['^build'],
      inputs: ['source', '^source', ...SHARED],
      outputs: ['{projectRoot}/dist'],
    });
  // Tests run from source and may use the whole product through @gatewright/testing, so they wait for no build.
  if (has(join(folder, 'test'), /\.test\.ts$/))
    targets.test = task(
      'node --conditions=gatewright-source --import tsx ../../node_modules/uvu/bin.js test "\\.test\\.ts$"',
      {
        inputs: ['{projectRoot}/**/*', 'product', ...SHARED],
      },
    );
  return targets;
}

/** Gives every package the same build, lint and test targets, so that no package.json repeats them. */
exports.createNodes = [
  '{packages,plugins,targets,tools}/*/package.json',
  (manifests, _options, { workspaceRoot }) =>
    manifests.map(manifest => {
      const root = dirname(manifest);
      return [manifest, { projects: { [root]: { targets: targetsOf(root, join(workspaceRoot, root)) } } }];
    }),
];
