"use strict";
document.documentElement.classList.add("scripted");

const MOVES = new Map([["ArrowRight", 1], ["ArrowLeft", -1], ["Home", -Infinity], ["End", Infinity]]);

/** One column: its stage shows a copy of the current item in its list of steps. */
class Run {
  constructor(element) {
    this.element = element;
    this.list = element.querySelector(".steps");
    this.steps = Array.from(this.list.children);
    this.last = this.steps.length - 1;
    this.position = 0;
    this.show(0);
    this.list.addEventListener("click", (event) => {
      const step = event.target.closest("li");
      if (step) this.show(this.steps.indexOf(step));
    });
  }

  /** The position may lie past the end, so that runs of different lengths go back in step. */
  show(position) {
    this.steps[Math.min(this.position, this.last)].removeAttribute("aria-current");
    this.position = position;
    const step = this.steps[Math.min(position, this.last)];
    step.setAttribute("aria-current", "step");
    const [line, state] = Array.from(step.children, (part) => part.cloneNode(true));
    line.querySelector(".number").append(` of ${this.last}`);
    this.element.querySelector(".stage").replaceChildren(line, state);
    this.list.scrollTop = step.offsetTop - (this.list.clientHeight - step.offsetHeight) / 2;
  }
}

/** Columns that move together, unless one is chosen. */
class Stepper {
  constructor(element) {
    this.columns = Array.from(element.querySelectorAll(".run"));
    this.runs = this.columns.filter((column) => column.querySelector(".steps")).map((column) => new Run(column));
    this.chosen = undefined;
    element.classList.toggle("single", this.columns.length === 1);
    for (const button of element.querySelectorAll("[data-move]")) {
      button.addEventListener("click", () => this.press(button.dataset.move));
    }
    for (const { element: column } of this.runs) {
      column.querySelector("h3").addEventListener("click", () => this.choose(column));
    }
  }

  choose(column) {
    this.chosen = column === this.chosen ? undefined : column;
    for (const other of this.columns) other.classList.toggle("chosen", other === this.chosen);
  }

  /** Whether the key means anything here. */
  press(key) {
    if (/^[0-9]$/.test(key)) {
      this.choose(this.columns[key - 1]);
      return true;
    }
    if (!MOVES.has(key)) return false;
    const moving = this.runs.filter((run) => !this.chosen || run.element === this.chosen);
    const end = Math.max(...moving.map((run) => run.last));
    for (const run of moving) run.show(Math.max(0, Math.min(end, Math.min(run.position, end) + MOVES.get(key))));
    return true;
  }
}

const steppers = new Map(Array.from(document.querySelectorAll(".stepper"), (element) => [element, new Stepper(element)]));

document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey) return;
  const stepper = steppers.get(document.querySelector("dialog[open] .stepper, main > .stepper"));
  if (stepper?.press(event.key)) event.preventDefault();
});

for (const button of document.querySelectorAll("[data-opens]")) {
  const dialog = document.getElementById(button.dataset.opens);
  button.addEventListener("click", () => dialog.showModal());
}
