// How an operation that leaves work for later tells the runtime about itself.

import type * as ES from "estree";
import type { Wait } from "../../runtime/tasks/jobs.ts";
import type * as Core from "../core/tree.ts";
import type { Plan } from "../optimize/index.ts";
import { call, dot, id, literal } from "./es.ts";
import type { Places } from "./manifest.ts";
import type { Risks } from "./marks.ts";

/** What an announcement needs of the function that is being written. */
interface Announcer {
  out: { plan: Plan; waits: Waits; assertions?: unknown; name(hint: string): ES.Identifier };
  labels?: { openedSite(site: object): ES.Expression };
}

/** Each is a constant of its own, which the engine reads faster than an item of a table. */
export class Waits {
  readonly constants = new Map<object, [name: string, wait: Wait]>();
  readonly #plan: Plan;
  readonly #places: Places;
  readonly #risks: Risks;

  constructor(plan: Plan, places: Places, risks: Risks) {
    this.#plan = plan;
    this.#places = places;
    this.#risks = risks;
  }

  of(site: Core.Expression | Core.Fn): ES.Identifier {
    if (!this.constants.has(site)) {
      const { program, facts } = this.#plan.analysis;
      const audience = facts.get(site)?.audience ?? 0;
      const wait: Wait = [this.#places.of(site.at), audience];
      // No label is raised for what such an error skips, whatever the policy lets handlers catch.
      const risk = audience === 2 && this.#risks.of([site], site.at, 0);
      if (risk) wait.push(risk);
      this.constants.set(site, [program.names.fresh("wait"), wait]);
    }
    return id(this.constants.get(site)![0]);
  }
}

/** The operation's last operand, if it has one, with the announcement after it. */
export function announced({ out, labels }: Announcer, node: Core.Expression, operand?: ES.Expression): ES.Expression {
  const tasks = out.name("tasks");
  const isIdle = out.plan.evidence.functions.size === 0 && out.plan.analysis.facts.get(node)!.audience === 0;
  // With no labels, an `await` has nothing to say but who may see the rejection of a thenable.
  if (operand && node.type === "Await" && isIdle && !out.plan.analysis.facts.get(node)!.callees) return operand;
  const site = labels?.openedSite(node) ?? literal(0);
  return call(dot(tasks, "at"), out.waits.of(node), site, ...(operand ? [operand] : []));
}
