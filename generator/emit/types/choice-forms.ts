// TypeScript multiplies out an intersection of unions, and gives up at 100,000 members. So the choices of one object
// are exclusive only as far as their combinations fit a budget; validation still enforces the rest.
import { perNode } from "../../../runtime/yang/schema.js";
import { allMembers, type Case, type Choice, type Group, isSoleMember } from "../layout.js";

const MOST_COMBINATIONS = 1000;

/** The choices of a group that become exclusive unions. Mandatory ones have the first claim. */
export const exclusiveChoices: (group: Group) => ReadonlySet<Choice> = perNode((group) => {
  const chosen = new Set<Choice>();
  let combinations = 1;
  for (const choice of group.choices.toSorted((left, right) => Number(right.required) - Number(left.required))) {
    const widened = combinations * variantsOf(choice);
    if (widened > MOST_COMBINATIONS) continue;
    combinations = widened;
    chosen.add(choice);
  }
  return chosen;
});

/** Whether the case's own type would let `{}` pass for it, where the choice demands a case. */
export function needsSomeMember(choice: Choice, inCase: Case): boolean {
  const demandsNothing = ![...inCase.members, ...inCase.choices].some(({ required }) => required);
  return choice.required && demandsNothing && !isSoleMember(inCase);
}

function variantsOf(choice: Choice): number {
  const ofCase = (inCase: Case): number =>
    [...exclusiveChoices(inCase)].reduce(
      (product, inner) => product * variantsOf(inner),
      needsSomeMember(choice, inCase) ? allMembers(inCase).length : 1,
    );
  return Math.max(
    choice.cases.reduce((sum, inCase) => sum + ofCase(inCase), choice.required ? 0 : 1),
    1,
  );
}
