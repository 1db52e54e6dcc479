// Entry point in JupyterLab: the views of course/widget.py.

import { followSliders } from "./ahead.js";
import { createChart } from "./chart.js";
import { element } from "./dom.js";
import { mountExercise } from "./exercise.js";
import { mountProgress } from "./progress.js";

const PATIENCE = 5000; // milliseconds

// Returns a function that makes a call to the kernel and promises its result.
function kernelCaller(model, el) {
  const waiting = new Map();
  const notice = element("p", "rt rt-note", "Waiting for the kernel. If it was restarted, run this cell again.");
  model.on("msg:custom", (reply) => waiting.get(reply.id)?.(reply));
  return (call) => (...values) =>
    new Promise((resolve, reject) => {
      const id = `${Math.random()}`;
      const timer = setTimeout(() => el.append(notice), PATIENCE);
      waiting.set(id, (reply) => {
        waiting.delete(id);
        clearTimeout(timer);
        notice.remove();
        if ("error" in reply) reject(new Error(reply.error));
        else resolve(reply.result);
      });
      model.send({ id, call, arguments: values });
    });
}

// JupyterLab's own MathJax, reached the way ipywidgets' HTMLMath reaches it.
function typesetInLab(model, node) {
  const typesetter = model.widget_manager?.rendermime?.latexTypesetter;
  // It measures the text around the math, so the node must be on the page first.
  const observer = new ResizeObserver(() => {
    if (!node.offsetWidth) return;
    observer.disconnect();
    requestAnimationFrame(() => typesetter?.typeset(node));
  });
  observer.observe(node);
}

// The notebook's shortcuts would take the arrow keys from a slider, and "dd" on a button would
// delete the cell. JupyterLab looks for this attribute on the focused element itself.
function keepKeys({ target }) {
  if (target.closest(".rt, .rt-explorer")) target.dataset.lmSuppressShortcuts = "true";
}

const LAB_VIEWS = {
  figure(model, el) {
    const root = element("figure", "rt rt-figure");
    el.append(root);
    const show = createChart(root);
    const caption = element("figcaption", "rt-caption");
    caption.innerHTML = model.get("content").caption;
    root.append(caption);
    typesetInLab(model, caption);
    return followSliders(model, el, kernelCaller(model, el)("frames"), show);
  },
  exercise(model, el) {
    el.innerHTML = model.get("content").html;
    const caller = kernelCaller(model, el);
    const calls = ["load", "save", "variant", "next", "mark"].map((name) => [name, caller(name)]);
    mountExercise(el.firstElementChild, {
      ...Object.fromEntries(calls),
      typeset: (node) => typesetInLab(model, node),
    });
  },
  progress(model, el) {
    el.innerHTML = model.get("content").html;
    mountProgress(el.firstElementChild, kernelCaller(model, el)("load"));
  },
};

export default {
  initialize() {
    document.addEventListener("focusin", keepKeys);
    return () => document.removeEventListener("focusin", keepKeys);
  },
  render({ model, el }) {
    return LAB_VIEWS[model.get("view")](model, el);
  },
};
