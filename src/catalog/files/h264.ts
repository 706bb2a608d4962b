// A minimal H.264 encoder (Constrained Baseline) for the label's picture. Each cell becomes a
// macroblock of one colour, coded as a copy of its neighbour plus one coefficient for the
// difference. The short comments give the name that each field has in the standard.
import { Bits, type BytesOrText, bitLength, join } from './binary';
import { COLUMNS, PALETTE, ROWS, yCbCrOf } from './picture';

export const MACROBLOCK = 16;
/** The Baseline profile, its constraint flags, and level 3.2. */
export const PROFILE_AND_LEVEL = [66, 0xc0, 32];
/** With this quantiser, a coefficient of 1 adds 1 to the luma, or 2 to a chroma component. */
const QUANTISER = 28;
const FRAME_NUMBER_BITS = 8;
const NAL_HEADERS = { sequence: 0x67, picture: 0x68, keyFrame: 0x65, laterFrame: 0x41 };
const SLICE_TYPES = { allPredicted: 5, allIntra: 7 };
const EMULATION_PREVENTION_BYTE = 3;
const TWO_ZEROS = Uint8Array.of(0, 0);
const MID_GREY = [128, 128, 128];

/** The prediction modes that say from which neighbour a macroblock takes its colour. */
interface Prediction {
  lumaMode: number;
  chromaMode: number;
}
const FROM_ABOVE: Prediction = { lumaMode: 0, chromaMode: 2 };
const FROM_LEFT: Prediction = { lumaMode: 1, chromaMode: 1 };
const FROM_NOTHING: Prediction = { lumaMode: 2, chromaMode: 0 };

class NalUnit extends Bits {
  /** Writes an unsigned Exp-Golomb code. */
  ue(value: number): void {
    const length = bitLength(value + 1);
    this.put(length - 1, 0);
    this.put(length, value + 1);
  }

  /** Writes a signed Exp-Golomb code. */
  se(value: number): void {
    this.ue(value > 0 ? 2 * value - 1 : -2 * value);
  }

  flag(isSet: boolean): void {
    this.put(1, isSet ? 1 : 0);
  }

  /**
   * Writes, in CAVLC, a block whose only coefficient is its first. `level` must not be 0, 1 or -1.
   */
  onlyLevel(level: number): void {
    const levelCode = level > 0 ? 2 * level - 4 : -2 * level - 3;
    if (levelCode < 14) {
      this.put(levelCode + 1, 1); // level_prefix
    } else if (levelCode < 30) {
      this.put(15, 1); // level_prefix
      this.put(4, levelCode - 14); // level_suffix
    } else {
      this.put(16, 1); // level_prefix
      this.put(12, levelCode - 30); // level_suffix
    }
    this.put(1, 1); // total_zeros: none
  }

  /** Ends the unit, and inserts escape bytes wherever its data would look like a start code. */
  finish(header: number): Buffer {
    this.flag(true); // rbsp_stop_one_bit
    const payload = this.end(0);
    const pieces: BytesOrText[] = [[header]];
    let done = 0;
    for (let at = payload.indexOf(TWO_ZEROS); at >= 0; at = payload.indexOf(TWO_ZEROS, at + 2)) {
      if (payload[at + 2] > EMULATION_PREVENTION_BYTE) continue;
      pieces.push(payload.subarray(done, at + 2), [EMULATION_PREVENTION_BYTE]);
      done = at + 2;
    }
    return join(...pieces, payload.subarray(done));
  }
}

export function sequenceParameters(): Buffer {
  const unit = new NalUnit();
  for (const byte of PROFILE_AND_LEVEL) unit.put(8, byte);
  unit.ue(0); // seq_parameter_set_id
  unit.ue(FRAME_NUMBER_BITS - 4); // log2_max_frame_num_minus4
  unit.ue(2); // pic_order_cnt_type: frames come in order
  unit.ue(1); // max_num_ref_frames
  unit.flag(false); // gaps_in_frame_num_value_allowed_flag
  unit.ue(COLUMNS - 1); // pic_width_in_mbs_minus1
  unit.ue(ROWS - 1); // pic_height_in_map_units_minus1
  unit.flag(true); // frame_mbs_only_flag
  unit.flag(true); // direct_8x8_inference_flag
  unit.flag(false); // frame_cropping_flag
  unit.flag(false); // vui_parameters_present_flag
  return unit.finish(NAL_HEADERS.sequence);
}

export function pictureParameters(): Buffer {
  const unit = new NalUnit();
  unit.ue(0); // pic_parameter_set_id
  unit.ue(0); // seq_parameter_set_id
  unit.flag(false); // entropy_coding_mode_flag: CAVLC
  unit.flag(false); // bottom_field_pic_order_in_frame_present_flag
  unit.ue(0); // num_slice_groups_minus1
  unit.ue(0); // num_ref_idx_l0_default_active_minus1
  unit.ue(0); // num_ref_idx_l1_default_active_minus1
  unit.flag(false); // weighted_pred_flag
  unit.put(2, 0); // weighted_bipred_idc
  unit.se(QUANTISER - 26); // pic_init_qp_minus26
  unit.se(0); // pic_init_qs_minus26
  unit.se(0); // chroma_qp_index_offset
  unit.flag(true); // deblocking_filter_control_present_flag
  unit.flag(false); // constrained_intra_pred_flag
  unit.flag(false); // redundant_pic_cnt_present_flag
  return unit.finish(NAL_HEADERS.picture);
}

/** Starts a frame, which has one slice, by writing the slice header. Frame 0 is the key frame. */
function startFrame(number: number): NalUnit {
  const unit = new NalUnit();
  unit.ue(0); // first_mb_in_slice
  unit.ue(number === 0 ? SLICE_TYPES.allIntra : SLICE_TYPES.allPredicted);
  unit.ue(0); // pic_parameter_set_id
  unit.put(FRAME_NUMBER_BITS, number);
  if (number === 0) {
    unit.ue(0); // idr_pic_id
    unit.flag(false); // no_output_of_prior_pics_flag
    unit.flag(false); // long_term_reference_flag
  } else {
    unit.flag(false); // num_ref_idx_active_override_flag
    unit.flag(false); // ref_pic_list_modification_flag_l0
    unit.flag(false); // adaptive_ref_pic_marking_mode_flag
  }
  unit.se(0); // slice_qp_delta
  unit.ue(1); // disable_deblocking_filter_idc: the edges stay sharp
  return unit;
}

/**
 * Converts a colour to video's limited range. It is rounded to multiples of 4, so that no
 * difference gives a level of 1 or -1.
 */
function videoColour(colour: number): number[] {
  const [y, ...chroma] = yCbCrOf(colour);
  const narrow = [16 + (y * 219) / 255, ...chroma.map((each) => 128 + ((each - 128) * 224) / 255)];
  return narrow.map((value) => 4 * Math.round(value / 4));
}

function putChroma(unit: NalUnit, difference: number): void {
  if (difference === 0) {
    unit.put(2, 0b01); // coeff_token: none
  } else {
    unit.put(6, 0b000111); // coeff_token: one
    unit.onlyLevel(difference / 2);
  }
}

function putMacroblock(
  unit: NalUnit,
  colour: number[],
  predicted: number[],
  from: Prediction,
): void {
  const y = colour[0] - predicted[0];
  const cb = colour[1] - predicted[1];
  const cr = colour[2] - predicted[2];
  const hasChroma = cb !== 0 || cr !== 0;
  unit.ue(1 + from.lumaMode + (hasChroma ? 4 : 0)); // mb_type: Intra_16x16
  unit.ue(from.chromaMode); // intra_chroma_pred_mode
  unit.se(0); // mb_qp_delta
  if (y === 0) {
    unit.put(1, 1); // coeff_token: none
  } else {
    unit.put(6, 0b000101); // coeff_token: one
    unit.onlyLevel(y);
  }
  if (!hasChroma) return;
  putChroma(unit, cb);
  putChroma(unit, cr);
}

/**
 * The bits that `putMacroblock` would write for a macroblock with the colour of the one above it.
 */
const AS_ABOVE = 0b01001111;

export function keyFrame(cells: Uint8Array): Buffer {
  const colours = PALETTE.map(videoColour);
  const unit = startFrame(0);
  putMacroblock(unit, colours[cells[0]], MID_GREY, FROM_NOTHING);
  for (let at = 1; at < cells.length; at++) {
    const first = at;
    while (at >= COLUMNS && at < cells.length && cells[at] === cells[at - COLUMNS]) at++;
    unit.putBytes(AS_ABOVE, at - first);
    if (at === cells.length) break;
    const isFromAbove = at % COLUMNS === 0;
    const predicted = colours[cells[isFromAbove ? at - COLUMNS : at - 1]];
    putMacroblock(unit, colours[cells[at]], predicted, isFromAbove ? FROM_ABOVE : FROM_LEFT);
  }
  return unit.finish(NAL_HEADERS.keyFrame);
}

/** Encodes a frame that repeats the previous one. */
export function stillFrame(number: number): Buffer {
  const unit = startFrame(number);
  unit.ue(COLUMNS * ROWS); // mb_skip_run
  return unit.finish(NAL_HEADERS.laterFrame);
}
