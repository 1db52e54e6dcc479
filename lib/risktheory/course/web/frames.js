// Sliders over precomputed frames, as packed by explorers/frames.py.

import { createChart } from "./chart.js";
import { element } from "./dom.js";

function unpackFrame({ frames, pool }, index) {
  if (typeof frames[index] === "string") return { message: frames[index] };
  const [x, y, packed, note] = frames[index];
  const marks = packed.map(([style, columns]) => {
    const entries = Object.entries(columns).map(([name, place]) => [name, pool[place]]);
    return { ...pool[style], data: Object.fromEntries(entries) };
  });
  return { x: pool[x], y: pool[y], marks, note };
}

// Fills `parent`, and returns the range inputs. They redraw on an "input" event.
export function mountFrames(parent, data) {
  parent.replaceChildren();
  const controls = data.sliders.map(({ label, readouts, start }) => {
    const row = element("label", "rt-slider");
    const input = Object.assign(element("input"), { type: "range", min: 0 });
    Object.assign(input, { max: readouts.length - 1, value: start });
    const readout = element("span", "rt-readout");
    readout.setAttribute("aria-hidden", "true");
    readout.style.minWidth = `${Math.max(5, ...readouts.map((text) => text.length))}ch`;
    input.addEventListener("input", redraw);
    row.append(element("span", "", label), input, readout);
    parent.append(row);
    return { input, readout, readouts };
  });
  const show = createChart(parent);

  function redraw() {
    let index = 0;
    for (const { input, readout, readouts } of controls) {
      readout.textContent = readouts[input.value];
      input.setAttribute("aria-valuetext", readouts[input.value]);
      index = index * readouts.length + Number(input.value);
    }
    show(unpackFrame(data, index));
  }

  redraw();
  return controls.map(({ input }) => input);
}
