// Sliders, playing, zoom, hover, highlighting and keys.

const [tip, playAll, find] = ["tip", "all", "find"].map((id) => document.getElementById(id));
const highlighted = new Set();
let near = new Set();
let queue = [];

class Reel {
  constructor(figure, reel) {
    Object.assign(this, reel, { figure, canvas: figure.querySelector("canvas"), slider: figure.querySelector("input") });
    Object.assign(this, { progress: 0, zoom: 1, left: 0, top: 0, since: null, visible: false, shown: opened(reel.still) });
    this.brush = new Brush(this.canvas.getContext("2d"), () => this.redraw());
    this.slider?.addEventListener("input", () => this.scrub(this.slider.value / this.slider.max));
    figure.querySelector(".play")?.addEventListener("click", () => this.toggle());
    this.listen();
    new ResizeObserver(() => this.redraw()).observe(this.canvas);
    new IntersectionObserver((entries) => {
      this.visible = entries.at(-1).isIntersecting;
      this.redraw();
    }, { rootMargin: "400px" }).observe(figure);
  }

  redraw() {
    if (this.due || !this.visible) return;
    this.due = requestAnimationFrame(() => {
      this.due = null;
      this.draw();
    });
  }

  draw() {
    const { canvas, shown, zoom } = this;
    canvas.width = Math.max(Math.round(canvas.clientWidth * devicePixelRatio), 1);
    canvas.height = Math.max(Math.round((canvas.width * shown.scene.height) / shown.scene.width), 1);
    const scale = (zoom * canvas.width) / shown.scene.width;
    this.brush.context.setTransform(scale, 0, 0, scale, -this.left * scale, -this.top * scale);
    this.brush.context.lineJoin = "round";
    paint(this.brush, shown, zoom ** -0.6, (id) => (highlighted.has(id) ? HIGHLIGHT : near.has(id) ? NEAR : 0));
  }

  // At 0 the still shows, with all of the changes at once.
  seek(progress) {
    if (!this.slider) return;
    this.progress = Math.min(Math.max(progress, 0), 1);
    this.slider.value = Math.round(this.progress * this.slider.max);
    const place = this.progress * (this.frames.length - 1);
    const first = Math.min(Math.floor(place), this.frames.length - 2);
    const share = this.blends ? place - first : Math.round(place - first);
    this.shown = this.progress ? blended(this.frames[first], this.frames[first + 1], share) : opened(this.still);
    this.redraw();
  }

  scrub(progress) {
    stopAll();
    this.seek(progress);
  }

  toggle() {
    const playing = this.since !== null;
    stopAll();
    if (!playing && this.slider) this.play();
  }

  play() {
    const since = (this.since = performance.now() - (this.progress % 1) * this.seconds * 1000);
    this.figure.classList.add("playing");
    const step = () => {
      if (this.since !== since) return;
      const elapsed = (performance.now() - since) / 1000;
      if (elapsed < this.seconds + 0.6) {
        this.seek(elapsed / this.seconds);
        requestAnimationFrame(step);
      } else {
        this.stop();
        this.seek(0);
        playNext();
      }
    };
    step();
  }

  stop() {
    this.since = null;
    this.figure.classList.remove("playing");
  }

  pointOf(event) {
    const box = this.canvas.getBoundingClientRect();
    const unit = this.shown.scene.width / box.width / this.zoom;
    return [this.left + (event.clientX - box.left) * unit, this.top + (event.clientY - box.top) * unit, unit];
  }

  nodeAt(event) {
    const [x, y, unit] = this.pointOf(event);
    let [best, least] = [null, Infinity];
    this.shown.fills.forEach((fill, node) => {
      const distance = Math.hypot(this.shown.positions[2 * node] - x, this.shown.positions[2 * node + 1] - y);
      const reach = Math.max(this.shown.radii[node] * this.zoom ** -0.6, 8 * unit);
      if ((fill & 255) > 16 && distance < Math.min(least, reach)) [best, least] = [node, distance];
    });
    return best;
  }

  look(zoom, left, top) {
    const { width, height } = this.shown.scene;
    this.zoom = zoom;
    this.left = Math.min(Math.max(left, 0), width - width / zoom);
    this.top = Math.min(Math.max(top, 0), height - height / zoom);
    this.canvas.classList.toggle("zoomed", zoom > 1);
    this.redraw();
  }

  zoomBy(factor, x = this.left + this.shown.scene.width / this.zoom / 2, y = this.top + this.shown.scene.height / this.zoom / 2) {
    const zoom = Math.min(Math.max(this.zoom * factor, 1), 40);
    this.look(zoom, x - ((x - this.left) * this.zoom) / zoom, y - ((y - this.top) * this.zoom) / zoom);
  }

  enlarge() {
    this.figure.classList.toggle("large");
    this.figure.scrollIntoView({ block: "nearest" });
  }

  hover(event) {
    const { shown } = this;
    const node = event && this.leadsTo === null ? this.nodeAt(event) : null;
    const others = new Set();
    for (const edge of node === null ? [] : shown.edges.keys()) {
      const ends = endsOf(shown, edge);
      if (ends.includes(node) && ends[0] !== ends[1]) others.add(ends[0] + ends[1] - node);
    }
    const ids = node === null ? [] : [node, ...others].map((each) => shown.scene.node_ids[each]);
    if (ids.length !== near.size || ids[0] !== [...near][0]) {
      near = new Set(ids);
      redrawAll();
    }
    tip.hidden = node === null;
    this.canvas.classList.toggle("pointing", node !== null || this.leadsTo !== null);
    if (node === null) return;
    const names = [...others].map((other) => shown.scene.node_labels[other]);
    tip.textContent = shown.scene.node_labels[node] + (names.length ? `\nwith ${names.slice(0, 12).join(", ")}${names.length > 12 ? ", …" : ""}` : "");
    tip.style.left = `${Math.min(event.clientX + 16, innerWidth - tip.offsetWidth - 20)}px`;
    tip.style.top = `${event.clientY + 18}px`;
  }

  activate() {
    if (this.leadsTo === null) return this.enlarge();
    reels[0].scrub(this.leadsTo);
    reels[0].figure.scrollIntoView({ block: "nearest", behavior: "smooth" });
  }

  listen() {
    const on = (name, handle, options) => this.canvas.addEventListener(name, handle, options);
    let [held, dragged] = [null, false];
    on("pointerdown", (event) => ([held, dragged] = [this.pointOf(event), false]));
    on("pointerleave", () => this.hover(null));
    on("pointermove", (event) => {
      if (!(event.buttons && held && this.zoom > 1)) return this.hover(event);
      const [x, y, unit] = this.pointOf(event);
      dragged ||= Math.hypot(x - held[0], y - held[1]) > 3 * unit;
      if (dragged) this.look(this.zoom, this.left + held[0] - x, this.top + held[1] - y);
    });
    on("click", (event) => {
      const node = dragged ? null : this.nodeAt(event);
      if (this.leadsTo !== null) this.activate();
      else if (node !== null) toggleHighlight(this.shown.scene.node_ids[node]);
    });
    on("dblclick", () => this.leadsTo === null && this.enlarge());
    on("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(Math.exp(-Math.max(Math.min(event.deltaY, 30), -30) / 100), ...this.pointOf(event).slice(0, 2));
    }, { passive: false });
  }
}

const reels = Array.from(document.querySelectorAll("figure"), (figure, i) => new Reel(figure, data.reels[i]));
const redrawAll = () => reels.forEach((reel) => reel.redraw());

// A page that is printed or captured gets no animation frames, and nothing scrolls into view.
reels.slice(0, 40).forEach((reel) => reel.draw());
addEventListener("beforeprint", () => reels.forEach((reel) => reel.draw()));

function toggleHighlight(id) {
  highlighted.delete(id) || highlighted.add(id);
  redrawAll();
}

function stopAll() {
  queue = [];
  playAll.textContent = "Play all";
  reels.forEach((reel) => reel.stop());
}

function playNext() {
  const reel = queue.shift();
  if (!reel) return stopAll();
  reel.figure.scrollIntoView({ block: "nearest", behavior: "smooth" });
  reel.seek(0);
  reel.play();
}

function toggleAll() {
  const playing = reels.some((reel) => reel.since !== null);
  stopAll();
  if (playing) return;
  queue = reels.filter((reel) => reel.slider);
  playAll.textContent = "Stop";
  playNext();
}

playAll.hidden = !reels.some((reel) => reel.slider);
playAll.addEventListener("click", toggleAll);

const idsByName = new Map(scenes.flatMap((scene) => scene.node_ids.map((id, i) => [scene.node_labels[i], id])));
document.getElementById("names").append(...[...idsByName.keys()].slice(0, 2000).sort().map((name) => new Option("", name)));
find.addEventListener("change", () => {
  const wanted = find.value.trim().toLowerCase();
  const name = idsByName.has(find.value) ? find.value : [...idsByName.keys()].find((each) => each.toLowerCase().includes(wanted));
  if (!wanted || name === undefined) return;
  toggleHighlight(idsByName.get(name));
  find.value = "";
});

document.addEventListener("keydown", (event) => {
  const native = event.target === find || (event.target.matches("input") && event.key.startsWith("Arrow")) ||
    (event.target.matches("button") && [" ", "Enter"].includes(event.key));
  if (native || event.ctrlKey || event.metaKey || event.altKey) return;
  const place = reels.findIndex((reel) => reel.figure.contains(event.target));
  const reel = reels[place] ?? reels.find((each) => each.slider) ?? reels[0];
  const step = 1 / (reel.blends ? Math.round(6 * reel.seconds) : reel.frames.length - 1);
  const run = {
    ArrowLeft: () => reels[Math.max(place - 1, 0)].figure.focus(),
    ArrowRight: () => reels[Math.min(place + 1, reels.length - 1)].figure.focus(),
    " ": () => reel.toggle(),
    a: toggleAll,
    ",": () => reel.scrub(reel.progress - step),
    ".": () => reel.scrub(reel.progress + step),
    Enter: () => reel.activate(),
    "+": () => reel.zoomBy(1.4),
    "=": () => reel.zoomBy(1.4),
    "-": () => reel.zoomBy(1 / 1.4),
    Escape: () => {
      highlighted.clear();
      stopAll();
      for (const each of reels) {
        each.figure.classList.remove("large");
        each.seek(0);
        each.look(1, 0, 0);
      }
    },
  }[event.key.length === 1 ? event.key.toLowerCase() : event.key];
  if (!run) return;
  event.preventDefault();
  run();
});

document.documentElement.dataset.ready = "true";
