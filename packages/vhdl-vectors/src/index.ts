export * from './declarations.ts';
export * from './diagnostics.ts';
export * from './gates.ts';
export * from './logic.ts';
export * from './shifts.ts';
export * from './text.ts';
export * from './words.ts';
