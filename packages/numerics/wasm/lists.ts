/** A copy with room for more, which is zero. */
export function grown<Item>(list: StaticArray<Item>, length: i32): StaticArray<Item> {
  const copy = new StaticArray<Item>(length);
  memory.copy(changetype<usize>(copy), changetype<usize>(list), (list.length as usize) * sizeof<Item>());
  return copy;
}
