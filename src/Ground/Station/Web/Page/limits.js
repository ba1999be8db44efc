// Comparing and merging sets of limits.
import { count, dateTime, place } from './words.js';

/** @type {Limits} */
export const NO_LIMITS = { fence: null, keep_outs: [], recovery: null, min_depth_m: null };

/** What a device will have once whatever is queued has arrived. @param {Device} device */
export const sentLimits = (device) => device.queued_limits ?? device.limits;

/** @param {unknown} a @param {unknown} b */
export const isSame = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** The station writes no deadline as the end of time. @param {Recovery} recovery */
export const deadlineOf = ({ deadline }) => (deadline?.startsWith('9999') ? null : deadline);

/** @param {Area} area */
export const ringsOf = (area) => (area.type === 'Polygon' ? area.coordinates : area.coordinates.flat());

/** @param {Area} area */
export const corners = (area) =>
  count(
    ringsOf(area).reduce((sum, ring) => sum + ring.length - 1, 0),
    'corner',
  );

/** @param {Recovery} recovery */
export function describeRecovery(recovery) {
  const deadline = deadlineOf(recovery);
  return `at ${place(recovery.point)}${deadline ? ` by ${dateTime(deadline)} UTC` : ', with no deadline'}`;
}

/** The parts of some limits that others lack. @param {Limits} limits @param {Limits} others @returns {Limits} */
export function without(limits, others) {
  const theirs = new Set(others.keep_outs.map((area) => JSON.stringify(area)));
  return {
    fence: isSame(limits.fence, others.fence) ? null : limits.fence,
    keep_outs: limits.keep_outs.filter((area) => !theirs.has(JSON.stringify(area))),
    recovery: isSame(limits.recovery, others.recovery) ? null : limits.recovery,
    min_depth_m: limits.min_depth_m === others.min_depth_m ? null : limits.min_depth_m,
  };
}

/** @param {string} what @param {string | null} before @param {string | null} after */
function describeChange(what, before, after) {
  if (before && after) {
    return [`Replaces the ${what} ${before} with one ${after}`];
  }
  if (before) {
    return [`Removes the ${what} ${before}`];
  }
  return after ? [`Adds a ${what} ${after}`] : [];
}

/** A line for each thing that changes. @param {Limits} before @param {Limits} after */
export function describeChanges(before, after) {
  const gone = without(before, after);
  const added = without(after, before);
  const shape = (/** @type {Area | null} */ area) => area && `of ${corners(area)}`;
  const depth = (/** @type {number | null} */ metres) => (metres === null ? null : `of ${metres} m`);
  return [
    ...describeChange('minimum depth', depth(gone.min_depth_m), depth(added.min_depth_m)),
    ...describeChange('fence', shape(gone.fence), shape(added.fence)),
    ...(gone.keep_outs.length > 0 ? [`Removes ${count(gone.keep_outs.length, 'keep-out')}`] : []),
    ...(added.keep_outs.length > 0 ? [`Adds ${count(added.keep_outs.length, 'keep-out')}`] : []),
    ...describeChange(
      'recovery point',
      gone.recovery && describeRecovery(gone.recovery),
      added.recovery && describeRecovery(added.recovery),
    ),
  ];
}

/**
 * A draft with someone else's changes made to it too. Where both changed the same thing the draft stands, and its
 * author sees that as a change before sending.
 * @param {Limits} draft @param {Limits} before What both began from. @param {Limits} after What the other sent.
 * @returns {Limits}
 */
export function merged(draft, before, after) {
  /** @template {keyof Limits} Part @param {Part} part */
  const either = (part) => (isSame(draft[part], before[part]) ? after[part] : draft[part]);
  const kept = without(draft, without(before, after)).keep_outs;
  const added = without(without(after, before), draft).keep_outs;
  return {
    fence: either('fence'),
    keep_outs: [...kept, ...added],
    recovery: either('recovery'),
    min_depth_m: either('min_depth_m'),
  };
}
