import { ipLayers } from './ip.js';
import { linkLayers } from './link.js';
import { type Packet, TOO_DEEP } from './packet.js';
import { tunnelLayers } from './tunnels.js';

/** Headers in one frame, tags and tunnels together. A label stack counts as one. */
export const MAX_LAYERS = 32;

const layers = new Map(Object.entries({ ...linkLayers, ...ipLayers, ...tunnelLayers }));

/** Peels off headers until something is left that is not one, and names that. */
export function peel(packet: Packet, firstLayer: string): string {
  let name = firstLayer;
  for (let depth = 0; depth <= MAX_LAYERS; depth++) {
    const layer = layers.get(name);
    if (layer === undefined) return name;
    name = layer(packet);
  }
  return TOO_DEEP;
}
