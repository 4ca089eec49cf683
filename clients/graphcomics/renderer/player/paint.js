// Paints the marks of scene.proto on a canvas.

const css = (color, opacity = 1) =>
  `rgba(${color >>> 24},${(color >>> 16) & 255},${(color >>> 8) & 255},${((color & 255) / 255) * opacity})`;
const HIGHLIGHT = 0xc9184aff;
const NEAR = 0x7c72e8ff;
const bitmaps = new Map();

class Brush {
  constructor(context, repaint) {
    this.context = context;
    this.repaint = repaint;
  }

  finish(fill, stroke, width, dashed) {
    const context = this.context;
    if (fill) {
      context.fillStyle = fill;
      context.fill("evenodd");
    }
    if (stroke && width) {
      context.strokeStyle = stroke;
      context.lineWidth = width;
      context.setLineDash(dashed ? [2.4 + 1.3 * width, 1.2 + 0.5 * width] : []);
      context.stroke();
    }
  }

  path(points, closed) {
    for (let i = 0; i < points.length; i += 2) this.context[i ? "lineTo" : "moveTo"](points[i], points[i + 1]);
    if (closed) this.context.closePath();
  }

  shape(points, fill, stroke, width, dashed) {
    this.context.beginPath();
    this.path(points, Boolean(fill));
    this.finish(fill, stroke, width, dashed);
  }

  circle(x, y, radius, fill, stroke, width) {
    this.context.beginPath();
    this.context.arc(x, y, radius, 0, 2 * Math.PI);
    this.finish(fill, stroke, width);
  }

  text({ text = "", x = 0, y = 0, size, color, anchor = 0, bold, halo }) {
    const context = this.context;
    context.font = `${bold ? "bold " : ""}${size}px Arimo, Arial, Helvetica, sans-serif`;
    context.textAlign = ["left", "center", "right"][anchor];
    if (halo) {
      context.setLineDash([]);
      context.lineWidth = 0.26 * size;
      context.strokeStyle = css(data.paper, (0.85 * (color & 255)) / 255);
      context.strokeText(text, x, y + 0.35 * size);
    }
    context.fillStyle = css(color);
    context.fillText(text, x, y + 0.35 * size);
  }

  backgrounds(frame) {
    for (const { boxes, fill = 0, stroke = 0, width, dashed } of frame.boxes ?? []) {
      this.context.beginPath();
      for (let all = floats(boxes), i = 0; i < all.length; i += 4) this.context.rect(...all.subarray(i, i + 4));
      this.finish(css(fill), css(stroke), width, dashed);
    }
    for (const { box, png } of frame.images ?? []) {
      if (!bitmaps.has(png)) {
        if (bitmaps.size > 12) bitmaps.delete(bitmaps.keys().next().value);
        bitmaps.set(png, null);
        createImageBitmap(new Blob([bytes(png)])).then((bitmap) => (bitmaps.set(png, bitmap), this.repaint()));
      }
      if (bitmaps.get(png)) this.context.drawImage(bitmaps.get(png), ...box);
    }
  }

  strokes(frame) {
    for (const { segments, color = 0, width } of frame.strokes ?? []) {
      for (let all = floats(segments), i = 0; i < all.length; i += 4) this.shape(all.subarray(i, i + 4), null, css(color), width);
    }
    for (const { centres, radius, fill = 0, stroke = 0 } of frame.dots ?? []) {
      for (let all = floats(centres), i = 0; i < all.length; i += 2) this.circle(all[i], all[i + 1], radius, css(fill), css(stroke), 0.6);
    }
  }
}

const placeOf = (shown, node) => [shown.positions[2 * node], shown.positions[2 * node + 1]];
const endsOf = (shown, edge) => [shown.scene.ends[2 * edge], shown.scene.ends[2 * edge + 1]];

function paintGlows(brush, shown, thin) {
  for (const [frame, weight] of shown.layers) {
    for (const { rings = [], fill = 0, stroke = 0, dashed } of frame.outlines ?? []) {
      brush.context.beginPath();
      for (const ring of rings) brush.path(floats(ring), true);
      brush.finish(css(fill, weight), css(stroke, weight), 0.7 * thin, dashed);
    }
    for (const { nodes, edges, color = 0, reach } of frame.halos ?? []) {
      const glow = css(color, weight);
      for (const edge of words(edges)) brush.shape(endsOf(shown, edge).flatMap((node) => placeOf(shown, node)), null, glow, reach * thin);
      for (const node of words(nodes)) brush.circle(...placeOf(shown, node), (shown.radii[node] + reach) * thin, glow);
    }
  }
}

function paintEdges(brush, shown, thin) {
  const { scene, radii } = shown;
  const largest = radii.reduce((a, b) => Math.max(a, b), 0) * thin;
  const arrows = scene.directed && largest > 1.5 * thin;
  for (const [edge, [color, fullWidth, dashed]] of shown.edges) {
    const [source, target] = endsOf(shown, edge);
    const [[x, y], [x1, y1], width] = [placeOf(shown, source), placeOf(shown, target), Math.max(fullWidth, 0.1) * thin];
    if (source === target) {
      brush.circle(x - largest, y - largest, 0.8 * largest, null, css(color), width);
      continue;
    }
    const length = Math.hypot(x1 - x, y1 - y) || 1;
    const side = arrows ? 0.5 * width + 0.3 * thin : 0;
    const at = (along, aside = 0) => [
      x + ((x1 - x) * along - (y1 - y) * (side + aside)) / length,
      y + ((y1 - y) * along + (x1 - x) * (side + aside)) / length,
    ];
    const start = Math.min(0.9 * radii[source] * thin, length);
    const tip = Math.max(length - 0.9 * radii[target] * thin, start);
    const head = arrows ? Math.min(1.6 * width + 0.7 * largest, 0.6 * (tip - start)) : 0;
    const line = [...at(start), ...at(tip - 0.9 * head)];
    if (scene.casing) brush.shape(line, null, css(data.paper, (0.75 * (color & 255)) / 255), width + 2 * scene.casing * thin);
    brush.shape(line, null, css(color), width, dashed > 0.5);
    if (head) brush.shape([...at(tip), ...at(tip - head, 0.36 * head), ...at(tip - head, -0.36 * head)], css(color));
  }
}

function paintPins(brush, shown, thin) {
  const { nodes, destinations, colors, radius: fullRadius = 0 } = shown.frame.pins ?? {};
  const [ends, inks, radius] = [floats(destinations), words(colors), fullRadius * thin];
  words(nodes).forEach((node, i) => {
    const [[x, y], x1, y1] = [placeOf(shown, node), ends[2 * i], ends[2 * i + 1]];
    const length = Math.hypot(x1 - x, y1 - y);
    if (length > radius) {
      const [dx, dy] = [((y - y1) / length) * 0.5 * radius, ((x1 - x) / length) * 0.5 * radius];
      const gradient = brush.context.createLinearGradient(x, y, x1, y1);
      gradient.addColorStop(0, css(inks[i], 0.12));
      gradient.addColorStop(1, css(inks[i], 0.62));
      brush.shape([x, y, x1 + dx, y1 + dy, x1 - dx, y1 - dy], gradient);
    }
    brush.circle(x1, y1, 0.86 * radius, css(data.paper, 0.9), css(inks[i], 0.85), 0.28 * radius);
  });
}

// Marks shrink by `thin`, so that zooming in uncovers what they hide. `ringOf` may mark a node.
function paint(brush, shown, thin, ringOf) {
  const { scene, frame } = shown;
  brush.backgrounds(frame);
  paintGlows(brush, shown, thin);
  paintEdges(brush, shown, thin);
  brush.strokes(frame);
  paintPins(brush, shown, thin);
  shown.fills.forEach((fill, node) => {
    if (!(fill & 255)) return;
    const [radius, marked] = [shown.radii[node] * thin, ringOf(scene.node_ids[node])];
    const [ring, width] = [marked || shown.rings[node], Math.min(0.4 + 0.25 * shown.radii[node], 1.5) * thin];
    if (ring & 255) brush.circle(...placeOf(shown, node), radius + (marked ? 2 * thin : 1.1 * width), null, css(ring), marked ? 1.4 * thin : width);
    brush.circle(...placeOf(shown, node), radius, css(fill), radius > 1.5 * thin && css(data.paper, (fill & 255) / 255), 0.18 * radius);
  });
  for (const [node, [color, labelX, labelY]] of shown.labels) {
    const [x, y] = placeOf(shown, node);
    const place = { x: mix(x, labelX, thin), y: mix(y, labelY, thin) };
    brush.text({ text: scene.node_labels[node], ...place, size: scene.label_size * thin, color, anchor: 1, halo: true });
  }
  for (const text of frame.texts ?? []) brush.text(text);
  if (frame.inset) {
    brush.backgrounds(frame.inset);
    brush.strokes(frame.inset);
  }
}
