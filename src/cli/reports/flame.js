// @ts-check
// Zoom and search for the flame graph. Names are only ever read and written as text, never as markup or patterns.

/**
 * @typedef {object} Bar A frame, drawn over a run of samples.
 * @property {Element} group
 * @property {Element} box
 * @property {Element} text
 * @property {string} name
 * @property {string | null} line The line of a loop.
 * @property {string} fill
 * @property {number} depth
 * @property {number} first
 * @property {number} samples
 */

const SVG = "http://www.w3.org/2000/svg";
const HTML = "http://www.w3.org/1999/xhtml";
const MATCH_FILL = "#d9a0f5";

/**
 * @param {Element} group
 * @returns {Bar}
 */
function readBar(group) {
  const [title, box, text] = group.children;
  const caption = title.textContent ?? "";
  return {
    group,
    box,
    text,
    name: caption.slice(0, caption.lastIndexOf(": ")),
    line: group.getAttribute("data-line"),
    fill: box.getAttribute("fill") ?? "",
    depth: Number(group.getAttribute("data-depth")),
    first: Number(group.getAttribute("data-first")),
    samples: Number(group.getAttribute("data-samples")),
  };
}

/**
 * As much of the name and the share as fits in `room` characters.
 * @param {Bar} bar
 * @param {number} share
 * @param {number} room
 * @returns {string}
 */
function label({ name, line }, share, room) {
  const labels = [`${name} ${share.toFixed(0)}%`, name];
  if (line !== null) labels.push(`loop :${line}`, `:${line}`, line);
  else if (room >= 4) labels.push([...name].slice(0, room - 1).join("") + "…");
  return labels.find((label) => [...label].length <= room) ?? "";
}

/**
 * How many samples lie under at least one of the bars, which may stand on one another.
 * @param {Bar[]} bars
 * @returns {number}
 */
function samplesUnder(bars) {
  let [count, end] = [0, 0];
  for (const { first, samples } of [...bars].sort((a, b) => a.first - b.first)) {
    count += Math.max(0, first + samples - Math.max(first, end));
    end = Math.max(end, first + samples);
  }
  return count;
}

/**
 * @param {Element} parent
 * @param {string} namespace
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @returns {Element}
 */
function add(parent, namespace, tag, attributes) {
  const element = parent.appendChild(document.createElementNS(namespace, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

/**
 * Adds the controls, which a viewer without scripts has no use for, and makes the bars answer to clicks.
 * @param {number} total The number of samples.
 * @param {number} width Of the picture.
 * @param {number} margin
 * @param {number} advance The width of one character.
 * @param {number} narrowest The width below which a bar is hidden.
 */
function explore(total, width, margin, advance, narrowest) {
  const picture = document.currentScript?.parentElement ?? document.documentElement;
  const bars = [...picture.querySelectorAll("g[data-depth]")].map(readBar);
  const hint = add(picture, SVG, "text", { id: "zoom", x: 330, y: 45 });
  const found = add(picture, SVG, "text", { id: "found", x: width - margin - 210, y: 45, "text-anchor": "end" });
  const holder = add(picture, SVG, "foreignObject", { x: width - margin - 200, y: 30, width: 200, height: 24 });
  const style = "box-sizing: border-box; width: 100%; height: 22px; font: inherit";
  const field = { type: "search", placeholder: "Search (/)", "aria-label": "Search for a frame", style };
  const input = /** @type {HTMLInputElement} */ (add(holder, HTML, "input", field));

  /** @param {Bar | null} focus The bar that is to fill the width, if not the whole run. */
  function zoom(focus) {
    const { first, samples, depth } = focus ?? { first: 0, samples: total, depth: 0 };
    const scale = (width - 2 * margin) / samples;
    for (const bar of bars) {
      const start = Math.max(bar.first, first);
      const extent = (Math.min(bar.first + bar.samples, first + samples) - start) * scale;
      bar.group.setAttribute("display", extent < narrowest ? "none" : "inline");
      if (extent < narrowest) continue;
      const x = margin + (start - first) * scale;
      bar.group.setAttribute("opacity", bar.depth < depth ? "0.5" : "1");
      bar.box.setAttribute("x", String(x));
      bar.box.setAttribute("width", String(extent));
      bar.text.setAttribute("x", String(x + 4));
      bar.text.textContent = label(bar, (100 * bar.samples) / total, Math.floor((extent - 6) / advance));
    }
    hint.textContent = focus ? "Reset zoom (Esc)" : "Click a frame to zoom";
    hint.setAttribute("style", focus ? "fill: #0b57d0; cursor: pointer; text-decoration: underline" : "fill: #666");
  }

  function search() {
    const wanted = input.value.toLowerCase();
    const matches = wanted === "" ? [] : bars.filter((bar) => bar.name.toLowerCase().includes(wanted));
    for (const bar of bars) bar.box.setAttribute("fill", bar.fill);
    for (const bar of matches) bar.box.setAttribute("fill", MATCH_FILL);
    const share = `${((100 * samplesUnder(matches)) / total).toFixed(1)}% of samples`;
    found.textContent = wanted === "" ? "" : matches.length === 0 ? "No match" : share;
  }

  for (const bar of bars) {
    bar.group.setAttribute("cursor", "pointer");
    bar.group.addEventListener("click", () => zoom(bar));
  }
  hint.addEventListener("click", () => zoom(null));
  input.addEventListener("input", search);
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      input.value = "";
      search();
      zoom(null);
    } else if (event.key === "/" && event.target !== input) {
      event.preventDefault();
      input.focus();
    }
  });
  zoom(null);
}
