import { NearBindgen, LookupMap, UnorderedMap, Vector, call, near, view } from "near-sdk-js";

class Book {
  static schema = { title: "string", year: "number", copies: "number" };
  title = "";
  year = 0;
  copies = 0;
}

@NearBindgen({})
export class Library {
  static schema = {
    owner: "string",
    fines: "bigint",
    books: { class: UnorderedMap, value: Book },
    loans: { class: LookupMap, value: "string" },
    log: { class: Vector, value: "string" },
  };
  owner = "";
  fines = 0n;
  books = new UnorderedMap<Book>("b");
  loans = new LookupMap<string>("l");
  log = new Vector<string>("g");

  @call({})
  borrow({ shelf }: { shelf: string }): void {
    const reader = near.predecessorAccountId();
    this.loans.set(reader, shelf);
    this.log.push(`${reader} borrows ${shelf}`);
  }

  @view({})
  book({ shelf }: { shelf: string }): Book | null {
    return this.books.get(shelf);
  }
}
