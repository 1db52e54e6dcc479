// Fills the outline of templates/progress.html from the records.

import { all } from "./dom.js";
import { showStanding } from "./record.js";

export async function mountProgress(root, load) {
  const items = all(root, "[data-name]");
  try {
    const records = await load(items.map((item) => item.dataset.name));
    items.forEach((item, index) => showStanding(item.querySelector(".rt-badge"), records[index]));
  } catch (error) {
    root.querySelector(".rt-status").textContent = `Your progress could not be read. ${error.message}`;
    return;
  }
  for (const group of all(root, ".rt-chapter, .rt-section")) {
    const max = all(group, "[data-name]").length;
    const value = all(group, '[data-standing="solved"]').length;
    group.querySelector(".rt-tally").textContent = `${value} of ${max} solved`;
    Object.assign(group.querySelector("progress") ?? {}, { max, value });
  }
}
