export type Child = Node | string | number | false | undefined | readonly Child[];
type Properties = Readonly<Record<string, string | number | boolean | undefined | ((event: Event) => void)>>;

/** Strings become text nodes and never markup, so nothing from a design can be run. */
export function fill<E extends Element>(element: E, ...children: Child[]): E {
  const fragment = document.createDocumentFragment();
  const add = (child: Child): void => {
    if (child instanceof Node) fragment.append(child);
    else if (typeof child === 'object') child.forEach(add);
    else if (child !== false && child !== undefined) fragment.append(String(child));
  };
  children.forEach(add);
  element.replaceChildren(fragment);
  return element;
}

/** A property whose value is a function listens for the event of that name. */
function made<E extends Element>(element: E, properties: Properties, children: Child[]): E {
  for (const [key, value] of Object.entries(properties))
    if (typeof value === 'function') element.addEventListener(key, value);
    else if (value !== undefined && value !== false) element.setAttribute(key, String(value));
  return children.length ? fill(element, children) : element;
}

export const html = <K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Properties = {},
  ...children: Child[]
) => made(document.createElement(tag), properties, children);

export const svg = <K extends keyof SVGElementTagNameMap>(tag: K, properties: Properties = {}, ...children: Child[]) =>
  made(document.createElementNS('http://www.w3.org/2000/svg', tag), properties, children);

export const button = (label: Child, click: () => void, properties: Properties = {}): HTMLButtonElement =>
  html('button', { click, ...properties }, label);

export const link = (label: Child, click: () => void): HTMLButtonElement => button(label, click, { class: 'link' });

export const note = (...text: Child[]): HTMLElement => html('p', { class: 'muted' }, text);

export const numeral = (value: number): string => value.toLocaleString('en-US');

export const counted = (count: number, noun: string): string => `${numeral(count)} ${noun}${count === 1 ? '' : 's'}`;

export const shortened = (text: string, most: number): string =>
  text.length > most ? `…${text.slice(1 - most)}` : text;

export const bar = (share: number): HTMLElement =>
  html(
    'span',
    { class: `bar${share > 1 ? ' over' : ''}` },
    html('span', { style: `width:${Math.min(100, 100 * share || 0)}%` }),
  );

/** A heading that begins with `#` is for a column of numbers. */
export function table(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLTableElement {
  const classes = headings.map(heading => ({ class: heading.startsWith('#') && 'number' }));
  return html(
    'table',
    {},
    html(
      'thead',
      {},
      html(
        'tr',
        {},
        headings.map((heading, i) => html('th', classes[i], heading.replace(/^#/, ''))),
      ),
    ),
    html(
      'tbody',
      {},
      rows.map(row =>
        html(
          'tr',
          {},
          row.map((cell, i) => html('td', classes[i], cell)),
        ),
      ),
    ),
  );
}

export function push<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  if (!map.get(key)?.push(value)) map.set(key, [value]);
}
