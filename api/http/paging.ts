import type { Pagination } from "../../common/api-types.ts";

export function offsetOf(page: number, size: number): number {
  return (page - 1) * size;
}

export function paginate(page: number, size: number, total: number): Pagination {
  return { page, page_size: size, total, total_page: Math.ceil(total / size) };
}
