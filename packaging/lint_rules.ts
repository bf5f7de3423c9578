// The project's own rules for `deno lint`: one effect to a statement.

const MEMOIZING_OPERATORS = ["??=", "||="];

/**
 * Whether names belong on one line: single letters such as `i` and `j`, or one stem with numbers
 * such as `sum0` and `sum1`.
 */
function areOneFamily(names: readonly string[]): boolean {
  if (names.length === 2 && names.every((name) => /^[i-k]$/.test(name))) return true;
  const stems = new Set(names.map((name) => /^(\D+)\d+$/.exec(name)?.[1]));
  return stems.size === 1 && !stems.has(undefined);
}

/** Whether nothing reads the value of an assignment, or it fills a cache that is read at once. */
function standsAlone({ operator, parent }: Deno.lint.AssignmentExpression): boolean {
  if (parent.type === "ExpressionStatement" || parent.type === "ForStatement") return true;
  return parent.type === "ReturnStatement" && MEMOIZING_OPERATORS.includes(operator);
}

const plugin: Deno.lint.Plugin = {
  name: "cvxedge",
  rules: {
    "no-comma-operator": {
      create: (context) => ({
        SequenceExpression(node): void {
          context.report({ node, message: "Give each effect a statement of its own" });
        },
      }),
    },
    "one-declaration": {
      create: (context) => ({
        VariableDeclaration(node): void {
          const names = node.declarations.map(({ id }) => id.type === "Identifier" ? id.name : "");
          // A loop may declare its index with one companion, such as its end.
          const allowed = node.parent.type === "ForStatement" ? 2 : 1;
          if (names.length <= allowed || areOneFamily(names)) return;
          context.report({ node, message: "Give each declaration a statement of its own" });
        },
      }),
    },
    "no-assignment-as-value": {
      create: (context) => ({
        AssignmentExpression(node): void {
          if (standsAlone(node)) return;
          context.report({
            node,
            message: "Assign in one statement and use the value in the next",
          });
        },
      }),
    },
  },
};

export default plugin;
