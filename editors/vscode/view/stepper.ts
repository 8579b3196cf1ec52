// The stepper: the story that is told, the timing diagram of the walk, and the buttons that change it.

import type { Diagram, Query, Row, Scalar, Story, View, WantedStep } from "../src/protocol.ts";
import { type DiagramActions, drawDiagram } from "./diagram.ts";
import { button, html, prose } from "./dom.ts";
import { signalName, stateName } from "./words.ts";

export interface StepperActions extends Pick<DiagramActions, "point" | "reveal"> {
  walk(steps: WantedStep[]): void;
  tell(story: Story | undefined): void;
}

/** Its buttons and the diagram's frame stay, so that focus and scrolling survive a step. */
export class Stepper {
  private steps: WantedStep[] = [];
  private stories: Story[] = [];
  private isUnfolded = false;
  /** What the diagram was last drawn from, and how to draw it again. */
  private drawn = "";
  private redraw = (): void => undefined;
  private readonly story = html("select", { id: "story", "aria-label": "Example shown" });
  private readonly reset = button("Reset", "Start again at step 0", () => {
    this.go([{ inputs: [], wishes: [] }]);
  });
  private readonly back = button("Back", "Undo the last step", () => {
    this.go(this.steps.slice(0, -1));
  });
  private readonly step = button("Step", "Take a step with these inputs", () => {
    this.go(withNextStep(this.steps));
  });
  private readonly play = button("Play", "Set the outputs yourself, against an environment that wins", () => {
    this.actions.tell({ kind: "contest" });
  });
  private readonly message = html("div", { class: "message" });
  private readonly diagram = html("div", { class: "diagram" });
  private readonly outlook = html("p", { class: "outlook", role: "status" });
  private readonly fold = button("", "The signals that this example does without", () => {
    this.isUnfolded = !this.isUnfolded;
    this.redraw();
  });
  readonly element = html(
    "section",
    { id: "stepper" },
    html("header", {}, html("h2", {}, "Walk"), this.story, this.play, this.reset, this.back, this.step),
    this.message,
    this.diagram,
    html("footer", {}, this.fold, this.outlook),
  );

  constructor(private readonly actions: StepperActions) {
    this.step.className = "primary";
    this.fold.className = "link";
    this.story.addEventListener("change", () => {
      this.actions.tell(this.stories[this.story.selectedIndex - 1]);
    });
  }

  draw(view: View, diagram: Diagram, query: Query): void {
    this.steps = diagram.steps;
    this.back.disabled = this.reset.disabled = diagram.steps.length === 1;
    this.step.disabled = diagram.blocked !== null;
    this.drawStories(view, query.edited && !diagram.contest ? undefined : query.story);
    this.play.hidden = diagram.contest || !view.stories.some((story) => story.kind === "contest");
    this.drawMessage(diagram);
    this.outlook.replaceChildren(...prose(outlook(view, diagram, query)));
    this.outlook.classList.toggle("blocked", diagram.explanation === null && diagram.blocked !== null);
    this.element.classList.toggle("synthesised", query.over === "implementations");

    this.redraw = () => {
      this.drawTable(view, diagram);
    };
    // Pointing at a value changes only the words, and must leave the cell under the pointer in place.
    const drawn = JSON.stringify([diagram.rows, diagram.steps, view.scene?.walk.steps]);
    if (drawn !== this.drawn) {
      this.drawn = drawn;
      this.redraw();
    }
  }

  private drawMessage({ headline, remarks, pointers }: Diagram): void {
    const links = pointers.map((text, mark) => {
      const link = button("", "Show this in the text", () => {
        this.actions.reveal(mark);
      });
      link.append(...prose(text));
      return link;
    });
    this.message.replaceChildren(
      ...(headline === null ? [] : [html("h3", {}, ...prose(headline))]),
      ...remarks.map((text) => html("p", {}, ...prose(text))),
      ...links,
    );
  }

  private drawStories(view: View, told: Story | undefined): void {
    if (JSON.stringify(view.stories) !== JSON.stringify(this.stories) || this.story.length === 0) {
      this.stories = view.stories;
      const options = view.stories.map((story) => html("option", {}, storyTitle(view, story)));
      this.story.replaceChildren(html("option", {}, "Your own"), ...options);
    }
    this.story.hidden = view.stories.length === 0;
    this.story.selectedIndex = view.stories.findIndex((it) => JSON.stringify(it) === JSON.stringify(told)) + 1;
  }

  private drawTable(view: View, diagram: Diagram): void {
    const folded = diagram.rows.filter((row) => row.folded).length;
    this.fold.hidden = folded === 0;
    this.fold.textContent = this.isUnfolded ? "Fewer signals" : `${String(folded)} more signals`;
    const rows = diagram.rows.filter((row) => this.isUnfolded || !row.folded);

    const fields = (): HTMLElement[] => [...this.diagram.querySelectorAll<HTMLElement>("th :is(input, select)")];
    const focused = fields().findIndex((field) => field === document.activeElement);
    const actions = { ...this.actions, set: this.set, choose: this.choose };
    this.diagram.replaceChildren(drawDiagram(view, { ...diagram, rows }, actions));
    fields()[focused]?.focus();
    this.diagram.scrollLeft = this.diagram.scrollWidth;
    if (focused < 0 && !this.isUnfolded) {
      this.diagram.scrollTop = 0;
    }
  }

  /** Takes effect at once, so that a quick second click builds on the first. */
  private go(steps: WantedStep[]): void {
    this.steps = steps;
    // The fields may show what the user typed, which the answer need not have.
    this.drawn = "";
    this.actions.walk(steps);
  }

  private readonly set = ({ role, name }: Row, value: Scalar): void => {
    const { inputs, wishes } = this.steps.at(-1) ?? { inputs: [], wishes: [] };
    const last =
      role === "input"
        ? { inputs: replaced(inputs, name, [[name, value]]), wishes }
        : { inputs, wishes: replaced(wishes, name, [[name, value]]) };
    this.go([...this.steps.slice(0, -1), last]);
  };

  /** A choice at the current step also takes the next. Without a `value`, the output is open again. */
  private readonly choose = (at: number, name: string, value: Scalar | undefined): void => {
    const chosen: WantedStep["wishes"] = value === undefined ? [] : [[name, value]];
    const steps = this.steps.map((step, index) =>
      index === at ? { ...step, wishes: replaced(step.wishes, name, chosen) } : step,
    );
    this.go(at === steps.length - 1 && value !== undefined ? withNextStep(steps) : steps);
  };
}

/** The new step keeps the inputs of the last, as far as it can. */
function withNextStep(steps: WantedStep[]): WantedStep[] {
  return [...steps, { inputs: [], wishes: steps.at(-1)?.inputs ?? [] }];
}

/** A choice keeps its place, since the later ones of its step were made after it. */
function replaced(wishes: [string, Scalar][], name: string, chosen: [string, Scalar][]): [string, Scalar][] {
  const isNew = wishes.every(([other]) => other !== name);
  return isNew ? [...wishes, ...chosen] : wishes.flatMap((wish) => (wish[0] === name ? chosen : [wish]));
}

function storyTitle(view: View, story: Story): string {
  switch (story.kind) {
    case "open":
      return `Where ${signalName(view, story.output)} is open`;
    case "future":
      return `How ${signalName(view, story.output)} depends on the future`;
    case "conflict":
      return story.index === 0 ? "The conflict" : `Conflict ${String(story.index + 1)}`;
    case "unrealizable":
      return "How the environment wins";
    case "separation":
      return "How the assumptions can be broken";
    case "unsatisfiable":
      return "Why there is no run";
    case "contest":
      return "You against the environment";
  }
}

function outlook(view: View, diagram: Diagram, query: Query): string {
  const words = diagram.explanation ?? diagram.blocked;
  if (words !== null) {
    return words;
  }
  if (diagram.provisional) {
    return "The values are being computed…";
  }
  if (diagram.contest) {
    return "Set the outputs and press Step. Those that you leave alone keep the guarantees while they can.";
  }
  if (query.over === "implementations") {
    return "Synthesis chose the values in parentheses, and the spec forces the others.";
  }
  const next = view.scene?.walk.next ?? undefined;
  const lead = next === undefined ? "" : `These inputs lead to ${stateName(next)}. `;
  const isOpen = diagram.rows.some((row) => row.cells.some((cell) => cell.options));
  return `${lead}${isOpen ? "Click a ? to choose a value. " : ""}Point at a value to see what forces it.`;
}
