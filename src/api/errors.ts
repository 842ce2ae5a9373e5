/** A page or an excerpt would be larger than it may be. */
export class LimitError extends RangeError {
  override readonly name = 'LimitError';
}

/** `explain` does not know the topic. */
export class TopicError extends RangeError {
  override readonly name = 'TopicError';
}
