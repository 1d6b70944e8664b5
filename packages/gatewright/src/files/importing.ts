/** Imports a user's module. It stands alone because the bundled command, a script, must hand this job to its launcher. */
export const importModule = (url: string): Promise<{ default?: unknown }> => import(url);
