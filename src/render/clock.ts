import type { Timestamp } from '../capture/frame.js';
import { formatInterval, formatTime } from '../capture/timestamp.js';

/** tshark's letters. */
export type TimeStyle = 'u' | 'ud' | 'a' | 'ad' | 'r' | 'dd' | 'e';

/** Words the time of each message that is shown, in turn. */
export type Clock = (time: Timestamp) => string;

const EPOCH: Timestamp = { seconds: 0, nanoseconds: 0, digits: 0 };

function inLocalZone(time: Timestamp): Timestamp {
  return { ...time, seconds: time.seconds - 60 * new Date(time.seconds * 1000).getTimezoneOffset() };
}

const dateAndTime = (time: Timestamp): string => formatTime(time).slice(0, -1).replace('T', ' ');
const timeOfDay = (time: Timestamp): string => dateAndTime(time).split(' ')[1];

/** `start` gives the first time in the input. */
export function clockOf(style: TimeStyle, start: () => Timestamp | undefined): Clock {
  let previous: Timestamp | undefined;
  const clocks: Record<TimeStyle, Clock> = {
    u: timeOfDay,
    ud: dateAndTime,
    a: (time) => timeOfDay(inLocalZone(time)),
    ad: (time) => dateAndTime(inLocalZone(time)),
    r: (time) => formatInterval(start() ?? time, time, time.digits),
    e: (time) => formatInterval(EPOCH, time, time.digits),
    dd(time) {
      const text = formatInterval(previous ?? time, time, time.digits);
      previous = time;
      return text;
    },
  };
  return clocks[style];
}
