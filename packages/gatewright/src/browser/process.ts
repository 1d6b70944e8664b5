/** What the browser's bundle has in place of the global. */
export const process = { pid: 0, uptime: (): number => performance.now() / 1000 };
