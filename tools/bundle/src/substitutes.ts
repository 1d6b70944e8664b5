import type { Plugin } from 'esbuild';
import * as yaml from 'yaml';

/** The command is run as a script so that V8 can cache its code, and a script cannot `import()` for itself. */
const launcherImports: Plugin = {
  name: 'launcher-imports',
  setup(bundler) {
    bundler.onLoad({ filter: /gatewright[/\\]src[/\\]files[/\\]importing\.ts$/ }, () => ({
      contents: 'export const importModule = launcher.importModule;',
    }));
  },
};

/** Commander wants `child_process` only for subcommands that are other programs, and loading it brings in Node's sockets. */
const noChildProcesses: Plugin = {
  name: 'no-child-processes',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      /node_modules[/\\]commander/.test(importer) ? { path, namespace: 'unused' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: '' }));
  },
};

/** Most runs read only the bundle's own data, which is JSON, so the YAML parser is loaded on first use. */
const lazyYaml: Plugin = {
  name: 'lazy-yaml',
  setup(bundler) {
    bundler.onResolve({ filter: /^yaml$/ }, ({ path, namespace }) =>
      namespace === 'lazy' ? undefined : { path, namespace: 'lazy' },
    );
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      resolveDir: bundler.initialOptions.absWorkingDir,
      contents: `for (const name of ${JSON.stringify(Object.keys(yaml))})
        Object.defineProperty(exports, name, { enumerable: true, get: () => require('yaml')[name] });`,
    }));
  },
};

/** The modules that the command's bundle has in another form than the source does. */
export const substitutes = [launcherImports, noChildProcesses, lazyYaml];
