import type { ElkExtendedEdge, ElkNode } from 'elkjs/lib/elk-api.js';

let script: Promise<string> | undefined;

async function unpacked(): Promise<string> {
  const packed = Uint8Array.from(atob(document.getElementById('layout')?.textContent ?? ''), each =>
    each.charCodeAt(0),
  );
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream('gzip'));
  return URL.createObjectURL(new Blob([await new Response(stream).arrayBuffer()], { type: 'text/javascript' }));
}

const SLOW_MILLISECONDS = 1500;

/** Runs elkjs on a thread of its own, which starts with the first graph. */
export class Layouts {
  private worker: Worker | undefined;
  private latest = 0;
  private busySince: number | undefined;

  /** Never settles if another graph is given first. */
  async arrange(graph: ElkNode): Promise<ElkNode> {
    const id = ++this.latest;
    const url = await (script ??= unpacked());
    if (performance.now() - (this.busySince ?? Infinity) > SLOW_MILLISECONDS) this.stop();
    const worker = (this.worker ??= this.start(url));
    this.busySince ??= performance.now();
    return new Promise((resolve, reject) => {
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.onmessage = ({ data }: MessageEvent<{ id: number; data: ElkNode; error?: Error }>) => {
        if (data.id !== this.latest) return;
        this.busySince = undefined;
        if (data.error) reject(data.error);
        else resolve(data.data);
      };
      worker.postMessage({ id, cmd: 'layout', graph, layoutOptions: {}, options: {} });
    });
  }

  private start(url: string): Worker {
    const worker = new Worker(url);
    worker.postMessage({ id: 0, cmd: 'register', algorithms: ['layered'] });
    return worker;
  }

  private stop(): void {
    this.worker?.terminate();
    this.worker = this.busySince = undefined;
  }
}

export const pointsOf = ({ sections = [] }: ElkExtendedEdge): string[] =>
  sections
    .flatMap(({ startPoint, bendPoints = [], endPoint }) => [startPoint, ...bendPoints, endPoint])
    .map(({ x, y }) => `${x} ${y}`);
