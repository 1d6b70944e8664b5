import { writeFileSync } from 'node:fs';
import assets from './index.ts';

const write = (name: string, text: string): void => writeFileSync(new URL(`../dist/${name}`, import.meta.url), text);

write('assets.js', `export default ${JSON.stringify(assets)};\n`);
write('assets.d.ts', "declare const assets: import('./html.js').PageAssets;\nexport default assets;\n");
