export interface Settings {
  script?: { when?: string; say?: string }[];
  fallback?: string;
  word_delay_ms?: number;
  base_url?: string;
  api_key?: string;
  model?: string;
  prompt?: string;
}

export type ChatMessage =
  | { type?: undefined; role: string; content: string | { text?: string }[] }
  | { type: 'function_call'; call_id: string; name: string; arguments: string }
  | { type: 'function_call_output'; call_id: string; output: string };

export interface Tool {
  name: string;
  description?: string;
  parameters?: { name: string; type: string; description?: string; required?: boolean }[];
}

/** The property of a `chat_completion` command. */
export interface ChatRequest {
  request_id?: string;
  messages?: ChatMessage[];
  tools?: Tool[] | null;
  parameters?: object | null;
  model?: string | null;
  prompt?: string | null;
}

export interface ToolCall {
  id: string;
  tool_call_id: string;
  name: string;
  arguments: object;
}

/** The reply's text in pieces, and any tools that it calls. */
export type Answer = AsyncGenerator<string | ToolCall>;
