import { netlistPlugins } from './built-in-plugins.ts';

/** Runs a built-in plugin's task in a worker thread. */
export default async function work({ name, input }: { name: string; input: never }): Promise<unknown> {
  for (const load of netlistPlugins) {
    const task = (await load()).default.tasks?.find(each => each.name === name);
    if (task) return task.run(input);
  }
  throw new Error(`no plugin has the task \`${name}\``);
}
