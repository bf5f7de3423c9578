/// <reference lib="dom" />
// Every piece of text reaches the page as a text node, so none of it can become markup.

import type { Value } from "@cvxedge/solver";

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}

type Attributes = Record<string, string | number>;

function filled<T extends Element>(
  element: T,
  attributes: Attributes,
  children: (Node | string)[],
): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  element.append(...children);
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(
  tag: string,
  attributes: Attributes,
  ...children: (Node | string)[]
): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function digits(value: number, significant: number = 5): string {
  const rounded = Number(value.toPrecision(significant));
  const size = Math.abs(rounded);
  const needsExponent = size > 0 && (size < 1e-3 || size >= 1e6);
  const text = needsExponent ? rounded.toExponential() : `${rounded}`;
  return text.replace("e+", "e").replace("Infinity", "∞");
}

export function entriesOf(value: Value): number[] {
  return typeof value === "number" ? [value] : value.flatMap(entriesOf);
}
