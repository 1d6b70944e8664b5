import type { ElkNode } from 'elkjs/lib/elk-api.js';
import { counted, push, svg } from '../dom.ts';
import { type Layouts, pointsOf } from '../layout.ts';
import type { Box } from '../viewport.ts';
import type { Part } from './parts.ts';
import { type Figure, drawFigure, figureOf, wireClass } from './symbols.ts';
import { type Contents, wire } from './wiring.ts';

export interface Gestures {
  select(part: Part): void;
  open(part: Part): void;
  expand(cells: readonly number[]): void;
}

export interface Drawing {
  readonly element: SVGElement;
  readonly size: ElkNode;
  readonly cells: ReadonlyMap<number, { readonly element: SVGElement; readonly box: Box }>;
}

/** Above this many parts, the layout is done the quick way. */
const MOST_POLISHED = 70;
const WIDEST_ROW = 1200;

function nodeOf({ part, width, height, levels }: Figure, index: number): ElkNode {
  const portsOf = (pins: Figure['part']['inputs'], x: number, side: string) =>
    pins
      .filter(({ wired }) => wired)
      .map(pin => ({ id: pin.id, x, y: levels.get(pin), width: 0, height: 0, layoutOptions: { 'port.side': side } }));
  const ports = [...portsOf(part.inputs, 0, 'WEST'), ...portsOf(part.outputs, width, 'EAST')];
  return { id: `${index}`, width, height, ports, layoutOptions: { portConstraints: 'FIXED_POS' } };
}

export async function draw(contents: Contents, layouts: Layouts, gestures: Gestures): Promise<Drawing> {
  const { circuit, scope, isWhole } = contents;
  const { parts: wired, wires } = wire(contents);
  const figures = wired.map(figureOf);
  const polished = figures.length <= MOST_POLISHED;
  const arranged = (wrapping: string): Promise<ElkNode> =>
    layouts.arrange({
      id: 'root',
      layoutOptions: {
        algorithm: 'layered',
        'elk.layered.wrapping.strategy': wrapping,
        aspectRatio: '1.3',
        'elk.spacing.nodeNode': '12',
        'elk.spacing.edgeNode': '8',
        'elk.spacing.edgeEdge': '7',
        'elk.layered.spacing.nodeNodeBetweenLayers': '14',
        'elk.layered.spacing.edgeNodeBetweenLayers': '8',
        'elk.layered.spacing.edgeEdgeBetweenLayers': '7',
        'elk.layered.thoroughness': polished ? '7' : '1',
        'elk.layered.nodePlacement.strategy': polished && wires.length < 120 ? 'NETWORK_SIMPLEX' : 'BRANDES_KOEPF',
      },
      children: figures.map(nodeOf),
      edges: wires.map(({ from, to }, i) => ({ id: `w${i}`, sources: [from], targets: [to] })),
    });
  let graph = await arranged('OFF');
  // A carry chain or a timing path would be one thin line, too small to read.
  const { width = 0, height = 0 } = graph;
  if (polished && !isWhole && width > Math.max(WIDEST_ROW, 3 * height)) graph = await arranged('MULTI_EDGE');

  const nets = new Map<string, SVGElement[]>();
  for (const [i, edge] of (graph.edges ?? []).entries()) {
    const { from, nets: carried } = wires[i];
    const name = circuit.describe(carried, scope) ?? counted(carried.length, 'unnamed net');
    push(
      nets,
      from,
      svg('path', { class: wireClass(carried), d: `M${pointsOf(edge).join('L')}` }, svg('title', {}, name)),
    );
    for (const { x, y } of edge.junctionPoints ?? []) push(nets, from, svg('circle', { cx: x, cy: y, r: 2.5 }));
  }
  const cells = new Map<number, { element: SVGElement; box: Box }>();
  const symbols = figures.map((figure, i) => {
    const { x = 0, y = 0 } = graph.children?.[i] ?? {};
    const { part, width, height } = figure;
    const element = drawFigure(figure, gestures.expand);
    element.setAttribute('transform', `translate(${x} ${y})`);
    element.addEventListener('click', () => gestures.select(part));
    element.addEventListener('dblclick', () => gestures.open(part));
    if (part.cell !== undefined) cells.set(part.cell, { element, box: { x, y, width, height } });
    return element;
  });
  const element = svg(
    'g',
    {},
    [...nets.values()].map(paths => svg('g', { class: 'net' }, paths)),
    symbols,
  );
  return { element, size: graph, cells };
}
