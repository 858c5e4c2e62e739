description: The pulses of composite sync by name, for eia and ccir; it has no rules of its own

pins:
  SYNC, HD: {optional: true, idles: high, may_rest: 130 us}
  CBLK: {optional: true, idles: high, may_rest: 2 ms}
  VD: {optional: true, idles: high, may_rest: 21 ms}

define:
  # A pulse is known by its width, so each of these three is the end of one.
  equalising: SYNC rises under 3.5 us after SYNC falls
  broad: SYNC rises over 16 us after SYNC falls
  line-sync: SYNC rises over 0 s after SYNC falls and not equalising and not broad

  half-line: SYNC falls under 48 us after SYNC falls
  whole-line: SYNC falls and not half-line

  first-broad: broad and (from line-sync or equalising until broad)
  before-broad: from line-sync until broad
  broad-group: from first-broad until line-sync or equalising
  after-broad: from broad until line-sync
