import { asObject, isJsonObject, type Json, type JsonObject } from '../model/json';

/** Logs and recordings hold one JSON object on each line, and may quote a graph in one of them. */
const SECOND_OBJECT = /^\s*\{.*\}\s*\n\s*\{/;
const JSON_START = /^\s*(\{|\[\s*\{|\/[/*]|```)/;

/** Tells from the start of a text whether it is a property.json, also while its syntax is broken. */
export function looksLikeProperty(text: string): boolean {
  return isOneObject(text) && /"predefined_graphs"\s*:/.test(text);
}

/** Tells likewise whether it is one graph, or entries of `predefined_graphs`. */
export function looksLikeOneGraph(text: string): boolean {
  return isOneObject(text) && !looksLikeProperty(text) && /"nodes"\s*:/.test(text) && /"addon"\s*:/.test(text);
}

/** An entry of `predefined_graphs` has its nodes under `graph`, where a graph file has them at the top. */
export function isGraphEntry(value: Json | undefined): value is JsonObject & { graph: JsonObject } {
  return isJsonObject(value) && asObject(value.graph) !== undefined && !('nodes' in value);
}

function isOneObject(text: string): boolean {
  return JSON_START.test(text) && !SECOND_OBJECT.test(text);
}
