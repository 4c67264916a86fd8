import { z } from 'zod';
import { messageKind, name } from '../../../shared/contract/values';
import type { Conversion } from '../../../shared/model/api';
import type { JsonObject } from '../../../shared/model/json';

/** Rust and Python clients write null for what they leave out. */
export const optionalName = name.nullish();
/** A body is parsed JSON, so its values need no second look. */
export const settings = (z.record(z.string(), z.unknown()) as z.ZodType<JsonObject>).nullish();
export const direction = z.enum(['in', 'out']);

export const okOf = (data: z.ZodType): z.ZodType => z.object({ status: z.literal('ok'), data });
export const success = okOf(z.object({ success: z.literal(true) }));
export const failure = z.object({ status: z.literal('fail'), message: z.string() });

const rule = z.discriminatedUnion('conversion_mode', [
  z.object({
    path: name,
    conversion_mode: z.literal('fixed_value'),
    value: z.union([z.string(), z.number(), z.boolean()]),
  }),
  z.object({ path: name, conversion_mode: z.literal('from_original'), original_path: name }),
]);
const propertyConversion = z.object({
  type: z.literal('per_property').optional(),
  rules: z.array(rule).optional(),
  keep_original: z.boolean().optional(),
});
export const conversion: z.ZodType<Conversion> = propertyConversion.extend({ result: propertyConversion.optional() });

export const loc = z.object({
  app: optionalName,
  extension_group: optionalName,
  extension: optionalName,
  subgraph: optionalName,
  selector: optionalName,
});
export type Loc = z.output<typeof loc>;

export const flow = z.object({
  name: optionalName,
  names: z.array(name).nullish(),
  dest: z.array(loc.extend({ msg_conversion: conversion.nullish() })).nullish(),
  source: z.array(loc).nullish(),
});
const flows = z.array(flow).nullish();
export const connection = loc.extend({ cmd: flows, data: flows, audio_frame: flows, video_frame: flows });
export type Connection = z.output<typeof connection>;

export const extension = z.object({
  name,
  addon: name,
  app: optionalName,
  extension_group: optionalName,
  property: settings,
});
export type WireExtension = z.output<typeof extension>;
export const otherNode = z.looseObject({ type: z.enum(['subgraph', 'selector']), name });

export const exposedMessage = z.object({
  type: z.templateLiteral([messageKind, '_', direction]),
  name,
  extension: name.optional(),
  subgraph: name.optional(),
});

/** What is left out stays as it is. */
export const wholeGraph = z.object({
  auto_start: z.boolean().nullish(),
  nodes: z.array(z.union([otherNode, extension])).nullish(),
  connections: z.array(connection).nullish(),
  exposed_messages: z.array(exposedMessage).nullish(),
});
export type WholeGraph = z.output<typeof wholeGraph>;

export const message = z.object({
  app: optionalName,
  extension_group: optionalName,
  extension: name,
  msg_type: messageKind,
  msg_direction: direction,
  msg_name: name,
});
export type Message = z.output<typeof message>;

export const api = z.record(z.string(), z.unknown());
