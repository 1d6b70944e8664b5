export type { Entities, Root } from './entities.ts';
export { checkTopGenerics } from './generics.ts';
export { Linker } from './linker.ts';
export { readTextIr } from './text-ir.ts';
