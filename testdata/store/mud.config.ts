import { defineWorld } from "@latticexyz/world";

export default defineWorld({
  namespace: "app",
  enums: {
    Class: ["Warrior", "Mage", "Rogue"],
  },
  tables: {
    Hero: {
      schema: {
        id: "uint32",
        class: "Class",
        level: "uint16",
        gold: "uint128",
        name: "string",
        items: "uint32[]",
      },
      key: ["id"],
    },
    Position: {
      schema: { hero: "uint32", x: "int32", y: "int32" },
      key: ["hero"],
    },
  },
});
