import { z } from 'zod';
import { MESSAGE_KINDS } from '../model/api';
import type { JsonObject } from '../model/json';

export const nothing = z.void();
export const name = z.string().min(1).max(1024);
export const jsonObject: z.ZodType<JsonObject> = z.record(z.string(), z.json());
export const messageKind = z.enum(MESSAGE_KINDS);
export const bytes = z.custom<Uint8Array>((value) => value instanceof Uint8Array, 'Expected bytes');
