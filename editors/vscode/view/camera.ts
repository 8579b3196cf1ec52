// Pan and zoom. The picture stays fitted to its frame until the user moves it.

import { html } from "./dom.ts";

const MARGIN = 16;
/** A fitted picture is no larger than this, and no smaller than can be read. A chain has few words to read. */
const FITTED = { least: 0.8, leastOfChain: 0.5, most: 1.35 };
const ZOOM = { least: 0.05, most: 6 };
/** A press that moves fewer pixels than this is a click. */
const DRAG = 4;

export class Camera {
  readonly element = html("div", {
    id: "frame",
    tabindex: 0,
    "aria-label": "Skeleton. Arrow keys pan; + and - zoom.",
  });
  private picture: SVGSVGElement | undefined;
  private subject: SVGGraphicsElement | undefined;
  private x = 0;
  private y = 0;
  private scale = 1;
  private moved = false;
  private least = FITTED.least;

  constructor() {
    new ResizeObserver(() => {
      this.settle();
    }).observe(this.element);
    this.element.addEventListener("wheel", this.onWheel, { passive: false });
    this.element.addEventListener("pointerdown", this.onPress);
    this.element.addEventListener("keydown", this.onKey);
  }

  show(picture: SVGSVGElement, isChain: boolean): void {
    if (picture !== this.picture) {
      this.least = isChain ? FITTED.leastOfChain : FITTED.least;
      this.picture = picture;
      this.subject = undefined;
      this.moved = false;
      this.element.replaceChildren(picture);
      this.settle();
    }
  }

  keepInSight(subject: SVGGraphicsElement | undefined): void {
    if (subject !== this.subject) {
      this.subject = subject;
      this.reveal();
    }
  }

  /** Shows all of the picture, however small that makes it. */
  fit(): void {
    this.frameAll(ZOOM.least);
    this.moved = this.scale < this.least;
  }

  zoom(factor: number, x = this.element.clientWidth / 2, y = this.element.clientHeight / 2): void {
    const scale = clamp(this.scale * factor, ZOOM.least, ZOOM.most);
    const ratio = scale / this.scale;
    this.moved = true;
    this.place(x - (x - this.x) * ratio, y - (y - this.y) * ratio, scale);
  }

  private pan(right: number, down: number): void {
    this.moved = true;
    this.place(this.x + right, this.y + down, this.scale);
  }

  private settle(): void {
    if (!this.moved) {
      this.frameAll(this.least);
      this.reveal();
    }
  }

  private frameAll(least: number): void {
    if (this.picture) {
      const { width, height } = this.picture.viewBox.baseVal;
      const { clientWidth, clientHeight } = this.element;
      const room = Math.min((clientWidth - 2 * MARGIN) / width, (clientHeight - 2 * MARGIN) / height);
      const scale = clamp(room, least, FITTED.most);
      this.place((clientWidth - width * scale) / 2, (clientHeight - height * scale) / 2, scale);
    }
  }

  /** Pans along each axis on which the subject is out of sight. */
  private reveal(): void {
    if (this.picture && this.subject) {
      const frame = this.element.getBoundingClientRect();
      const all = this.picture.getBoundingClientRect();
      const box = this.subject.getBoundingClientRect();
      const shift = (low: "left" | "top", high: "right" | "bottom"): number => {
        const centring = (frame[low] + frame[high] - box[low] - box[high]) / 2;
        const hidden = box[low] < frame[low] || box[high] > frame[high];
        return hidden ? clamp(centring, frame[high] - MARGIN - all[high], frame[low] + MARGIN - all[low]) : 0;
      };
      this.place(this.x + shift("left", "right"), this.y + shift("top", "bottom"), this.scale);
    }
  }

  private place(x: number, y: number, scale: number): void {
    [this.x, this.y, this.scale] = [x, y, scale];
    this.picture?.style.setProperty("transform", `matrix(${[scale, 0, 0, scale, x, y].join()})`);
  }

  private readonly onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const frame = this.element.getBoundingClientRect();
    // A pinch on a touchpad comes as small turns of the wheel with Ctrl.
    const speed = event.ctrlKey ? 0.008 : 0.002;
    this.zoom(Math.exp(-event.deltaY * speed), event.clientX - frame.left, event.clientY - frame.top);
  };

  private readonly onPress = (press: PointerEvent): void => {
    if (press.button !== 0) {
      return;
    }
    const released = new AbortController();
    let last = press;
    const drag = (event: PointerEvent): void => {
      const [right, down] = [event.clientX - last.clientX, event.clientY - last.clientY];
      if (last !== press || Math.hypot(right, down) >= DRAG) {
        // Capturing also keeps the release from counting as a click on a state.
        this.element.setPointerCapture(event.pointerId);
        this.pan(right, down);
        last = event;
      }
    };
    window.addEventListener("pointermove", drag, released);
    for (const end of ["pointerup", "pointercancel"]) {
      window.addEventListener(end, released.abort.bind(released), released);
    }
  };

  private readonly onKey = (event: KeyboardEvent): void => {
    const pans: Record<string, [number, number]> = {
      ArrowLeft: [40, 0],
      ArrowRight: [-40, 0],
      ArrowUp: [0, 40],
      ArrowDown: [0, -40],
    };
    const zooms: Record<string, number> = { "+": 1.25, "=": 1.25, "-": 0.8 };
    const [pan, zoom] = [pans[event.key], zooms[event.key]];
    if (event.ctrlKey || event.metaKey || event.altKey) {
      return;
    }
    if (pan) {
      this.pan(...pan);
    } else if (zoom) {
      this.zoom(zoom);
    }
  };
}

function clamp(value: number, least: number, most: number): number {
  return Math.min(most, Math.max(least, value));
}
