// The outline of where a field is above a level, by marching squares.

import { corner } from "./lines.js";

/**
 * @param {Float32Array} heights of a square mesh, row by row
 * @param {number} count its points along one side
 * @param {number} level
 * @returns {string} closed paths, in which the mesh's points have whole coordinates
 */
export function outline(heights, count, level) {
  // A rim of points that are all below closes each path along the edge.
  const side = count + 2;
  const isAbove = new Uint8Array(side * side);
  for (let row = 0; row < count; row++) {
    for (let column = 0; column < count; column++) {
      isAbove[(row + 1) * side + column + 1] = Number(heights[row * count + column] > level);
    }
  }

  // The edge from point `p` to the right is `2p`, and the one to the next row is `2p + 1`.
  /** @type {Map<number, number>} */
  const next = new Map();
  for (let p = 0; p < side * (side - 1) - 1; p++) {
    const sum = isAbove[p] + isAbove[p + 1] + isAbove[p + side] + isAbove[p + side + 1];
    if (sum === 0 || sum === 4) continue;
    // Going round the cell, a path joins each edge that leads into the part above with the next that leads out.
    const corners = [p, p + 1, p + side + 1, p + side].map((point) => isAbove[point]);
    const edges = [2 * p, 2 * (p + 1) + 1, 2 * (p + side), 2 * p + 1];
    for (let entry = 0; entry < 4; entry++) {
      if (corners[entry] || !corners[(entry + 1) % 4]) continue;
      let exit = (entry + 1) % 4;
      while (corners[(exit + 1) % 4]) exit = (exit + 1) % 4;
      next.set(edges[entry], edges[exit]);
    }
  }

  /** @param {number} point @returns {[number, number, number]} the nearest point of the mesh, and its height */
  function sample(point) {
    const column = Math.min(Math.max((point % side) - 1, 0), count - 1);
    const row = Math.min(Math.max(Math.floor(point / side) - 1, 0), count - 1);
    return [column, row, heights[row * count + column]];
  }

  /** @param {number} edge */
  function crossing(edge) {
    const [x, y, height] = sample(edge >> 1);
    const [otherX, otherY, otherHeight] = sample((edge >> 1) + (edge & 1 ? side : 1));
    const share = height === otherHeight ? 0 : (level - height) / (otherHeight - height);
    return corner(x + share * (otherX - x), y + share * (otherY - y));
  }

  let path = "";
  for (const start of next.keys()) {
    path += `M${crossing(start)}`;
    for (let edge = next.get(start); edge !== undefined && edge !== start;) {
      path += `L${crossing(edge)}`;
      const following = next.get(edge);
      next.delete(edge);
      edge = following;
    }
    path += "Z";
  }
  return path;
}
