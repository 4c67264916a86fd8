/**
 * The names of the messages that TEN's voice agents exchange. They stand in the model because roles, the checker
 * and the reader of turns all need them.
 */
export const MESSAGE = {
  audio: 'pcm_frame',
  error: 'error',
  metrics: 'metrics',
  /** A controller publishes the conversation in this, for TEN's web client. */
  caption: 'message',
  /** Older agents carry all text in this, and today's hand it to a turn detector. */
  text: 'text_data',

  userJoined: 'on_user_joined',
  userLeft: 'on_user_left',
  connectionFailure: 'on_connection_failure',
  /** This command empties the transport's queue of audio. */
  flush: 'flush',

  asrResult: 'asr_result',
  asrFinalize: 'asr_finalize',
  asrFinalizeEnd: 'asr_finalize_end',

  chatCompletion: 'chat_completion',
  abort: 'abort',
  toolRegister: 'tool_register',
  toolCall: 'tool_call',

  ttsText: 'tts_text_input',
  ttsAudioStart: 'tts_audio_start',
  ttsAudioEnd: 'tts_audio_end',
  ttsTextResult: 'tts_text_result',
  ttsFlush: 'tts_flush',
  ttsFlushEnd: 'tts_flush_end',

  realtimeReady: 'mllm_server_session_ready',
  realtimeInterrupted: 'mllm_server_interrupted',
  realtimeHeard: 'mllm_server_input_transcript',
  realtimeSaid: 'mllm_server_output_transcript',
  realtimeToolCall: 'mllm_server_function_call',
  realtimeContext: 'mllm_client_set_message_context',
  realtimeItem: 'mllm_client_request_message_item',
  realtimeRespond: 'mllm_client_request_create_response',
  realtimeToolRegister: 'mllm_client_request_register_tool',
  realtimeToolResult: 'mllm_client_function_call_output',

  /** Patchbay hands a typed line to its stand-ins in this. */
  typedText: 'typed_text',
} as const;
