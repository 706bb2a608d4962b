// Ends an error or a warning with `Try:` and a whole command. There is one rule: that command keeps
// all that the user typed, means what they meant, and works if it is pasted now. So a message needs
// a `Correction`, and the corrected command has to pass a rehearsal. Otherwise the message only
// explains.
import { statfsSync } from 'node:fs';
import { dirname } from 'node:path';
import { appendNote, FastfillError, messageOf, textOfError } from '../errors';
import type { WarningKind } from '../job/caller';
import { correctionOf, type Text } from '../messages';
import { isOpenStream } from '../system/descriptors';
import { attempt } from '../system/fs';
import { applyCorrection, lineToPaste, type Suggestion } from './corrections';
import { type Rehearsal, rehearse } from './rehearsal';
import {
  hasOption,
  joinCommand,
  splitCommand,
  type TypedCommand,
  withValues,
} from './typed-command';

/** A command may have several slips. Each costs a rehearsal, which reads the input files again. */
const MOST_CORRECTIONS = 5;

interface Tried extends Suggestion, Rehearsal {}

/**
 * Returns the corrected command, or the error that it would give, or undefined if neither is known.
 * That error is given only if it can be understood without seeing the corrected command.
 */
async function tryCorrection(
  typed: Suggestion,
  text: Text,
  signal: AbortSignal,
): Promise<Tried | FastfillError | undefined> {
  const correction = correctionOf(text);
  const corrected = correction && applyCorrection(typed.command, correction);
  if (!corrected) return undefined;
  const suggestion = { ...typed, ...corrected };
  let { command } = suggestion;
  const isRenamed = !('words' in correction) && command.operands[0] !== typed.command.operands[0];
  // The user's --force was meant for another name, so a new one has to be free.
  if (isRenamed) command = withValues(command, { force: undefined, repair: undefined });
  // The rehearsal's standard output may be a terminal, which takes binary content only by force.
  if (suggestion.pipeline) command = withValues(command, { force: true });
  try {
    const rehearsal = await rehearse(joinCommand(command), signal);
    return rehearsal && { ...suggestion, ...rehearsal };
  } catch (error) {
    const isClear = !isRenamed && !('within' in correction);
    return isClear && error instanceof FastfillError ? error : undefined;
  }
}

function changesCommand(command: TypedCommand, warning: Text): boolean {
  const correction = correctionOf(warning);
  const corrected = correction && applyCorrection(command, correction);
  return corrected !== undefined && !corrected.needsEdit;
}

/** Also applies the corrections of the warnings that the corrected command would still give. */
async function withOtherSlipsMended(first: Tried, signal: AbortSignal): Promise<Tried> {
  let best = first;
  for (let count = 1; count < MOST_CORRECTIONS; count++) {
    const warning = best.warnings.find((each) => changesCommand(best.command, each));
    const next = warning && (await tryCorrection(best, warning, signal));
    if (!next || next instanceof FastfillError) break;
    best = next;
  }
  return best;
}

function obstacleOf(error: FastfillError): string {
  const lines = messageOf(error, 'command').split('\n');
  // A longer message shows a place in a template. A file in the way may well be one to keep.
  const hasRemedy = lines.length === 2 && error.code !== 'EEXIST';
  return `With that change, the command would fail: ${hasRemedy ? lines.join(' ') : lines[0]}`;
}

function replaces(command: TypedCommand): boolean {
  return hasOption(command, 'force') || hasOption(command, 'repair');
}

/** Returns the command as it has to be once the job that is now running has written its files. */
function replacingThisRun(tried: Tried): Suggestion | undefined {
  const { output, command } = tried;
  // --resume may keep files of the user's own, which no suggestion may replace.
  if (hasOption(command, 'resume') || output?.canRename === false) return undefined;
  if (!output) return tried;
  const volume = attempt(() => statfsSync(dirname(output.path)));
  const isTight = volume && volume.bavail * volume.bsize < output.bytes + output.longest;
  const forced = replaces(command) ? command : withValues(command, { force: true });
  return { ...tried, command: isTight ? withValues(forced, { inPlace: true }) : forced };
}

/** Resolves to the sentences that end a warning. */
export async function adviceAfterWarning(
  argv: string[],
  warning: Text,
  kind: WarningKind,
  signal: AbortSignal,
): Promise<string[]> {
  const typed = splitCommand(argv);
  const [file = ''] = typed.operands;
  const needsForce = !replaces(typed) && !isOpenStream(file);
  // A doubt comes before the first write. Its rehearsal goes without --force, so that it fails if the
  // corrected command would replace a file that is not this job's.
  const isLate = kind === 'remark' && needsForce && !hasOption(typed, 'resume');
  const command = isLate ? withValues(typed, { force: true }) : typed;
  const tried = await tryCorrection({ command }, warning, signal);
  const flag = hasOption(typed, 'resume') ? '--repair' : '--force';
  const toReplace = `To replace this file in another run, add ${flag}.`;
  const closing = kind === 'doubt' && needsForce ? [toReplace] : [];
  if (tried instanceof FastfillError) return [obstacleOf(tried), ...closing];
  const suggestion = tried && replacingThisRun(await withOtherSlipsMended(tried, signal));
  if (!suggestion) return closing;
  const condition = suggestion.needsEdit ? ['Edit that input before you make the file again.'] : [];
  return [...condition, `Try: ${lineToPaste(suggestion)}`];
}

/** Adds the advice to an error, if that has a correction. */
export async function adviseOnError(
  argv: string[],
  error: FastfillError,
  signal: AbortSignal,
): Promise<void> {
  const command = splitCommand(argv);
  const tried = await tryCorrection({ command }, textOfError(error), signal);
  if (!tried) return;
  if (tried instanceof FastfillError) return appendNote(error, obstacleOf(tried));
  const isStrict = hasOption(command, 'strict');
  const best = isStrict ? await withOtherSlipsMended(tried, signal) : tried;
  if (!isStrict || best.warnings.length === 0) appendNote(error, `Try: ${lineToPaste(best)}`);
}
