// A Worker that takes a list of foods, and answers with the servings of each in the cheapest diet.
//
//     curl --json '{"protein_needed": 14, "foods": [{"name": "beans", "cost": 2, "protein": 7}]}' URL

import { compile, warmUp } from "@cvxedge/solver";

interface Food {
  name: string;
  cost: number;
  protein: number;
  /** The most servings, if there is a limit. */
  most?: number;
}

interface Order {
  foods: Food[];
  protein_needed: number;
}

const MOST_BODY_CHARACTERS = 1e6;

const diet = compile<Order, { servings: number[] }>(`
  param cost[foods], protein[foods], most[foods] = inf, protein_needed
  nonnegative servings[foods]
  minimize cost @ servings
  subject to
    enough: protein @ servings >= protein_needed
    limit: servings <= most`);

// The global scope has a time limit of its own, so this spares the first request's.
warmUp();

function answer(order: Order): Response {
  const { status, message, objective, values, sensitivities } = diet.solve(order, {
    byLabel: true,
  });
  if (status !== "optimal") return Response.json({ error: message }, { status: 422 });
  const servings: Record<string, number> = values.servings;
  return Response.json({ cost: objective, servings, priceOfProtein: sensitivities.protein_needed });
}

export default {
  async fetch(request: Request): Promise<Response> {
    const body = await request.text();
    if (body.length > MOST_BODY_CHARACTERS) return new Response("Too long", { status: 413 });
    try {
      return answer(JSON.parse(body));
    } catch (error) {
      // The solver checks the data, and its errors name the record and the field.
      const isBadInput = error instanceof TypeError || error instanceof RangeError ||
        error instanceof SyntaxError;
      if (!isBadInput) throw error;
      return Response.json({ error: error.message }, { status: 400 });
    }
  },
};
