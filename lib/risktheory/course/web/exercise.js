// An exercise at work. The host supplies variants, marking, storage and math typesetting:
// the kernel in JupyterLab, the page itself on the site.

import { mountBoxes } from "./boxes.js";
import { createChart } from "./chart.js";
import { all } from "./dom.js";
import { newRecord, showStanding } from "./record.js";

export async function mountExercise(root, host) {
  const form = root.querySelector("form");
  const question = root.querySelector(".rt-question");
  const say = (text) => (root.querySelector(".rt-status").textContent = text);
  const hints = () => all(question, ".rt-hint");
  const answers = () => boxes.map((box) => box.get());
  let record = newRecord();
  let boxes = [];

  async function save() {
    record.answers = answers();
    record.hints = hints().flatMap((hint, index) => (hint.hidden ? [] : [index]));
    showStanding(root.querySelector(".rt-badge"), record);
    try {
      await host.save(record);
    } catch (error) {
      say(`Your progress is not being saved. ${error.message}`);
    }
  }

  function present(variant) {
    if (variant.seed !== record.seed) {
      record = { ...record, seed: variant.seed, answers: [], hints: [], revealed: false };
    }
    question.innerHTML = variant.form;
    if (variant.chart) createChart(question.querySelector(".rt-given"))(variant.chart);
    boxes = mountBoxes(question, variant.slides);
    boxes.forEach((box, index) => box.set(record.answers[index] ?? ""));
    hints().forEach((hint, index) => (hint.hidden = !record.hints.includes(index)));
    Object.assign(question.querySelector(".rt-solution"), { hidden: true, open: true });
    root.dataset.seed = variant.seed;
    host.typeset(question);
  }

  const actions = {
    async check() {
      const { marks, attempt, credit } = await host.mark(record.seed, answers());
      marks.forEach((item, index) => boxes[index].show(item));
      const right = marks.every((item) => item.status === "correct");
      if (attempt) record.attempts += 1;
      record.solved ||= right && !record.revealed;
      say(verdict(marks, attempt, credit, right, record.revealed));
      host.typeset(question);
    },
    hint() {
      const isOpen = (part) => all(part, ".rt-box").some((box) => box.dataset.status !== "correct");
      const next = hints().find((hint) => hint.hidden && isOpen(hint.parentElement));
      if (next) next.hidden = false;
      say(next ? "" : "There are no more hints.");
    },
    solution() {
      const solution = question.querySelector(".rt-solution");
      solution.hidden = !solution.hidden;
      record.revealed = true;
      say(record.solved ? "" : "To count this exercise as solved, work it with new numbers.");
    },
    async renew() {
      present(await host.next(record.seed));
      say("");
    },
  };

  async function act(name) {
    try {
      await actions[name]();
      await save();
    } catch (error) {
      say(error.message);
    }
  }

  try {
    record = (await host.load()) ?? record;
  } catch (error) {
    say(`Your progress could not be read. ${error.message}`);
  }
  try {
    present(await host.variant(record.seed));
  } catch (error) {
    say(error.message);
    return;
  }
  showStanding(root.querySelector(".rt-badge"), record);
  form.addEventListener("input", save);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    act("check");
  });
  for (const button of all(form, "[data-action]")) {
    button.addEventListener("click", () => act(button.dataset.action));
  }
  root.querySelector(".rt-buttons").hidden = false;
}

function verdict(marks, attempt, credit, right, revealed) {
  if (right) return revealed ? "All correct. You have seen this solution, so now try new numbers." : "All correct.";
  if (attempt) return `That earns ${Math.round(100 * credit)}% of the credit.`;
  if (marks.some((item) => item.status === "unreadable")) return "Nothing was marked, and this cost no attempt.";
  return "Give an answer first.";
}
