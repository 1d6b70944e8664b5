import { button, fill, html, svg } from './dom.ts';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const [SMALLEST, LARGEST, FITTED] = [0.02, 5, 1.3];
const MARGIN = 24;
const ARROWS: Readonly<Record<string, readonly number[] | undefined>> = {
  ArrowLeft: [60, 0],
  ArrowRight: [-60, 0],
  ArrowUp: [0, 60],
  ArrowDown: [0, -60],
};

/** A drawing that is dragged to pan, and zoomed with the wheel, its buttons or the keys. */
export class Viewport {
  readonly element: HTMLElement;
  private readonly content = svg('g');
  private readonly canvas = svg('svg', { tabindex: 0 }, this.content);
  private whole: Box = { x: 0, y: 0, width: 1, height: 1 };
  /** What to keep in sight when the room changes, until the user moves the drawing. */
  private framed: Box | undefined;
  private x = 0;
  private y = 0;
  private scale = 1;

  constructor() {
    const zooms = html(
      'div',
      { class: 'zooms' },
      button('+', () => this.zoom(1.4), { title: 'Zoom in' }),
      button('−', () => this.zoom(1 / 1.4), { title: 'Zoom out' }),
      button('Fit', () => this.frame(this.whole)),
    );
    this.element = html('div', { class: 'viewport' }, this.canvas, zooms);
    new ResizeObserver(() => this.framed && this.frame(this.framed)).observe(this.element);
    this.canvas.addEventListener('wheel', event => this.wheel(event), { passive: false });
    this.canvas.addEventListener('pointerdown', event => this.drag(event));
    this.canvas.addEventListener('keydown', ({ key }) => {
      const step = ARROWS[key];
      if (step) this.move(this.x + step[0], this.y + step[1], this.scale);
      else if ('+=-'.includes(key)) this.zoom(key === '-' ? 1 / 1.4 : 1.4);
    });
  }

  show(drawing: SVGElement, { width = 1, height = 1 }: { width?: number; height?: number }): void {
    fill(this.content, drawing);
    this.frame((this.whole = { x: 0, y: 0, width, height }));
  }

  /** The scale at which a box would be framed. */
  scaleFor(box: Box): number {
    const { width, height } = this.element.getBoundingClientRect();
    const fitting = Math.min((width - 2 * MARGIN) / box.width, (height - 2 * MARGIN) / box.height);
    return Math.max(SMALLEST, Math.min(FITTED, fitting));
  }

  frame(box: Box): void {
    const { width, height } = this.element.getBoundingClientRect();
    const scale = this.scaleFor(box);
    this.move(width / 2 - scale * (box.x + box.width / 2), height / 2 - scale * (box.y + box.height / 2), scale);
    this.framed = box;
  }

  private move(x: number, y: number, scale: number): void {
    [this.x, this.y, this.scale, this.framed] = [x, y, scale, undefined];
    this.content.setAttribute('transform', `translate(${x} ${y}) scale(${scale})`);
  }

  private zoom(factor: number, x = this.element.clientWidth / 2, y = this.element.clientHeight / 2): void {
    const scale = Math.max(SMALLEST, Math.min(LARGEST, this.scale * factor));
    this.move(x - ((x - this.x) * scale) / this.scale, y - ((y - this.y) * scale) / this.scale, scale);
  }

  private wheel(event: WheelEvent): void {
    event.preventDefault();
    const { left, top } = this.element.getBoundingClientRect();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    this.zoom(Math.exp(-pixels / 500), event.clientX - left, event.clientY - top);
  }

  /** The pointer is captured only once it has moved, so that a click still reaches what is under it. */
  private drag(start: PointerEvent): void {
    const { canvas, x, y } = this;
    if (start.button) return;
    canvas.onpointermove = ({ clientX, clientY, buttons, pointerId }) => {
      const [dx, dy] = [clientX - start.clientX, clientY - start.clientY];
      if (!buttons) canvas.onpointermove = null;
      else if (canvas.hasPointerCapture(pointerId) || Math.hypot(dx, dy) > 4) {
        canvas.setPointerCapture(pointerId);
        this.move(x + dx, y + dy, this.scale);
      }
    };
  }
}
