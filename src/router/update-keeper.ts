import type { DecodeOptions } from '../wire/reader.js';
import { BoundedMap } from './bounded-map.js';
import { ByteStore } from './byte-store.js';
import type { Update } from './update.js';

/** How much of an UPDATE is kept: all of it, as it is or in less room, or its outline. */
export type Keeping = 'update' | 'packed' | 'outline';

/** Makes UPDATEs fit to be kept for long. */
export class UpdateKeeper {
  private readonly store = new ByteStore();
  /** The policies of one headend mostly come with the same attributes. */
  private readonly modelByHeadend = new BoundedMap<Update>();
  private toPack: Update | undefined;

  constructor(private readonly options: DecodeOptions) {}

  keep(update: Update, keeping: Keeping): Update {
    if (keeping === 'outline') return update.outline();
    if (keeping === 'update') return update.detach();
    if (this.toPack === update) return update;
    // The gates may still add to the latest UPDATE, so each is packed when the next comes.
    this.toPack?.pack(this.store, this.options);
    this.toPack = update;
    const [headend] = update.headends;
    const model = this.modelByHeadend.get(headend);
    if (model) update.shareWith(model);
    if (model?.attributes !== update.attributes) this.modelByHeadend.put(headend, update);
    return update;
  }
}
