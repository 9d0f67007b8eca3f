
use builtin;
use str;

set edit:completion:arg-completer[decode] = {|@words|
    fn spaces {|n|
        builtin:repeat $n ' ' | str:join ''
    }
    fn cand {|text desc|
        edit:complex-candidate $text &display=$text' '(spaces (- 14 (wcswidth $text)))$desc
    }
    var command = 'decode'
    for word $words[1..-1] {
        if (str:has-prefix $word '-') {
            break
        }
        set command = $command';'$word
    }
    var completions = [
        &'decode'= {
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
            cand -V 'Print version'
            cand --version 'Print version'
            cand epee 'Monero''s Portable Storage, blocks, transactions, Levin messages and packet captures'
            cand store 'ERC-7813 (MUD) Store logs, replayed into tables'
            cand psibase 'fracpack data by a psibase schema, or a snapshot'
            cand neo 'Neo N3 contract storage, by a Storage Schema'
            cand near 'NEAR contract state, with its collections rebuilt'
            cand check 'Find the faults in schema files, and the changes that would break stored data'
            cand encode 'Turn JSON, as `decode` prints it, back into bytes'
            cand diff 'Compare two inputs by meaning: records by their keys, values by their fields'
            cand detect 'Say which format a file has, and which command reads it'
            cand completions 'Print the completion script for a shell'
            cand man 'Write a man page for each subcommand'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'decode;epee'= {
            cand -s 'A schema file with your own types and commands'
            cand --schema 'A schema file with your own types and commands'
            cand --message 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`'
            cand --table 'Keep only the Levin messages of this command; may be repeated'
            cand --hex 'The data itself, in hex'
            cand --base64 'The data itself, in base64'
            cand --from 'How the input is written, if it should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --rpc 'Fetch the data from this node, in place of reading INPUT'
            cand --save 'Also keep the node''s replies in this file, which can be given as INPUT later'
            cand --timeout 'How long one request may take'
            cand --request 'With --rpc: the request''s fields as JSON, or @FILE [default: {}]'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --typed 'Keep every wire type in the JSON, so that `encode` gives back the same bytes'
            cand --open 'Recognise the message, and open blocks and transactions, in JSON and CSV too'
            cand --lines 'Decode each line as an input of its own, and go on after one that fails'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand --sizes 'Print the rows and bytes of each table or top-level member, in place of the data'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;store'= {
            cand -s 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated'
            cand --schema 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated'
            cand --record 'The data is one record of this table, as getRecord returns it'
            cand --field 'With --record: the data is this one field, as getField returns it'
            cand --word 'The data is one 32-byte word of this kind'
            cand --table 'Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated'
            cand --key 'Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated'
            cand --tx 'Print only this transaction''s events, with the old values beside the new'
            cand --address 'Keep only the Store at this address; may be repeated'
            cand --block 'Show the rows as of this block'
            cand --hex 'The data itself, in hex'
            cand --base64 'The data itself, in base64'
            cand --from 'How the input is written, if it should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --save 'Also keep the node''s replies in this file, which can be given as INPUT later'
            cand --timeout 'How long one request may take'
            cand --from-block 'With --rpc: the first block to fetch [default: the one in which the Store was deployed]'
            cand --rpc 'Fetch the data from this node, in place of reading INPUT'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --events 'Print each event instead of the final rows'
            cand --list-tables 'Print the tables and their schemas instead of their rows'
            cand --raw 'Print rows or events undecoded'
            cand --lines 'Decode each line as an input of its own, and go on after one that fails'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand --sizes 'Print the rows and bytes of each table or top-level member, in place of the data'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;psibase'= {
            cand -s 'A schema, a package (.psi), or a folder of those; may be repeated'
            cand --schema 'A schema, a package (.psi), or a folder of those; may be repeated'
            cand --type 'The data is a named type of a schema, or a built-in one such as SignedTransaction'
            cand --action 'The data is the arguments of this action'
            cand --result 'The data is what this action returned'
            cand --event 'The data is this event'
            cand --row 'The data is a row of the table with this name or number'
            cand --account-names 'How account names are coded: current from psibase 0.24 on, legacy before'
            cand --table 'Keep only this table of a snapshot: a name or a pattern with *; may be repeated'
            cand --hex 'The data itself, in hex'
            cand --base64 'The data itself, in base64'
            cand --from 'How the input is written, if it should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --indexes 'Also show the entries of a snapshot''s secondary indexes'
            cand --lines 'Decode each line as an input of its own, and go on after one that fails'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --sizes 'Print the rows and bytes of each table or top-level member, in place of the data'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;neo'= {
            cand -s 'A storage-schema.json, or a folder or .nef file from which to search for one'
            cand --schema 'A storage-schema.json, or a folder or .nef file from which to search for one'
            cand --native 'Use the built-in schema of a native contract'
            cand --type 'The data is one value of this type, such as Array<Address>'
            cand --address-version 'The first byte of an address [default: 53]'
            cand --key 'The data is one value, stored under this key (hex or base64)'
            cand --table 'Keep only this table; may be repeated'
            cand --contract 'Keep only the entries of this contract: an id, a hash, an address or a name'
            cand --prefix 'Keep only the keys that start with P: a table''s name, 0xHEX, an address or text, joined by +'
            cand --hex 'The data itself, in hex'
            cand --base64 'The data itself, in base64'
            cand --from 'How the input is written, if it should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --rpc 'Fetch the data from this node, in place of reading INPUT'
            cand --save 'Also keep the node''s replies in this file, which can be given as INPUT later'
            cand --timeout 'How long one request may take'
            cand --block 'With --rpc: fetch the storage as of this block; the node must keep state roots'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --infer 'Guess a schema from the entries; the table view does so by itself if it has none'
            cand --no-schema 'Use no schema, neither found, guessed nor built-in'
            cand --id-prefix 'Each key, or that of --key, starts with its contract''s id'
            cand --draft-schema 'Print a storage-schema.json inferred from the entries, for you to rename'
            cand --lines 'Decode each line as an input of its own, and go on after one that fails'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --sizes 'Print the rows and bytes of each table or top-level member, in place of the data'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;near'= {
            cand -s 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema'
            cand --schema 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema'
            cand --features 'The Cargo features that a Rust contract was built with'
            cand --with 'A Rust file with the types and keys that the contract''s source does not tell'
            cand --type 'The class or Rust type of STATE, in place of the marked one'
            cand --account 'The account whose state this is'
            cand --sdk 'The release of near-sdk-js that wrote the data'
            cand --table 'Keep only this table: STATE, a collection''s path or $unclaimed; may be repeated'
            cand --key 'Keep only what the one --table has under this key; may be repeated'
            cand --hex 'The data itself, in hex'
            cand --base64 'The data itself, in base64'
            cand --from 'How the input is written, if it should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --rpc 'Fetch the data from this node, in place of reading INPUT'
            cand --save 'Also keep the node''s replies in this file, which can be given as INPUT later'
            cand --timeout 'How long one request may take'
            cand --block 'With --rpc: fetch the state as of this block, by its height or its hash'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --no-default-features 'The Rust contract was built without its default features'
            cand --tagged 'Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it'
            cand --lines 'Decode each line as an input of its own, and go on after one that fails'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand --sizes 'Print the rows and bytes of each table or top-level member, in place of the data'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;check'= {
            cand --format 'The schemas'' format, if it should not be recognised'
            cand --against 'Also report what would stop data written under this schema from reading the same'
            cand --since 'Compare each schema with itself at this git revision, as --against would'
            cand --features 'The Cargo features that a Rust contract was built with'
            cand --with 'A Rust file with the types and keys that the contract''s source does not tell'
            cand --allow 'Drop the findings of this rule; may be repeated'
            cand -o 'How to print the findings'
            cand --output 'How to print the findings'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --no-default-features 'The Rust contract was built without its default features'
            cand --json 'The same as -o json'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;encode'= {
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
            cand epee 'A storage from an object, or Levin frames from records'
            cand near 'A contract''s storage from its --tagged document'
            cand neo 'Keys and values from records; or one value'
            cand psibase 'One packed value'
            cand store 'Logs from rows; or one record, field or word'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'decode;encode;epee'= {
            cand -s 'A schema file with your own types and commands'
            cand --schema 'A schema file with your own types and commands'
            cand --message 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`'
            cand --to 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;encode;near'= {
            cand -s 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema'
            cand --schema 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema'
            cand --features 'The Cargo features that a Rust contract was built with'
            cand --with 'A Rust file with the types and keys that the contract''s source does not tell'
            cand --type 'The class or Rust type of STATE, in place of the marked one'
            cand --account 'The account whose state this is'
            cand --to 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --no-default-features 'The Rust contract was built without its default features'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;encode;neo'= {
            cand -s 'A storage-schema.json, or a folder or .nef file from which to search for one'
            cand --schema 'A storage-schema.json, or a folder or .nef file from which to search for one'
            cand --native 'Use the built-in schema of a native contract'
            cand --type 'The data is one value of this type, such as Array<Address>'
            cand --address-version 'The first byte of an address [default: 53]'
            cand --to 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --structs-as-arrays 'Write structs as Array items, which is what C# classes become'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;encode;psibase'= {
            cand -s 'A schema, a package (.psi), or a folder of those; may be repeated'
            cand --schema 'A schema, a package (.psi), or a folder of those; may be repeated'
            cand --type 'The data is a named type of a schema, or a built-in one such as SignedTransaction'
            cand --action 'The data is the arguments of this action'
            cand --result 'The data is what this action returned'
            cand --event 'The data is this event'
            cand --row 'The data is a row of the table with this name or number'
            cand --account-names 'How account names are coded: current from psibase 0.24 on, legacy before'
            cand --to 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;encode;store'= {
            cand -s 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated'
            cand --schema 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated'
            cand --record 'The data is one record of this table, as getRecord returns it'
            cand --field 'With --record: the data is this one field, as getField returns it'
            cand --word 'The data is one 32-byte word of this kind'
            cand --to 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;encode;help'= {
            cand epee 'A storage from an object, or Levin frames from records'
            cand near 'A contract''s storage from its --tagged document'
            cand neo 'Keys and values from records; or one value'
            cand psibase 'One packed value'
            cand store 'Logs from rows; or one record, field or word'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'decode;encode;help;epee'= {
        }
        &'decode;encode;help;near'= {
        }
        &'decode;encode;help;neo'= {
        }
        &'decode;encode;help;psibase'= {
        }
        &'decode;encode;help;store'= {
        }
        &'decode;encode;help;help'= {
        }
        &'decode;diff'= {
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
            cand epee 'Two storages, or two streams of Levin messages'
            cand store 'The rows of two Store histories'
            cand psibase 'Two packed values'
            cand neo 'Two dumps of Neo storage'
            cand near 'Two states of a NEAR contract'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'decode;diff;epee'= {
            cand -s 'A schema file with your own types and commands'
            cand --schema 'A schema file with your own types and commands'
            cand --message 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`'
            cand --table 'Keep only the Levin messages of this command; may be repeated'
            cand --from 'How both inputs are written, if that should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --typed 'Keep every wire type in the JSON, so that `encode` gives back the same bytes'
            cand --open 'Recognise the message, and open blocks and transactions, in JSON and CSV too'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;diff;store'= {
            cand -s 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated'
            cand --schema 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated'
            cand --record 'The data is one record of this table, as getRecord returns it'
            cand --field 'With --record: the data is this one field, as getField returns it'
            cand --word 'The data is one 32-byte word of this kind'
            cand --table 'Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated'
            cand --key 'Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated'
            cand --tx 'Print only this transaction''s events, with the old values beside the new'
            cand --address 'Keep only the Store at this address; may be repeated'
            cand --block 'Show the rows as of this block'
            cand --from 'How both inputs are written, if that should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --events 'Print each event instead of the final rows'
            cand --list-tables 'Print the tables and their schemas instead of their rows'
            cand --raw 'Print rows or events undecoded'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;diff;psibase'= {
            cand -s 'A schema, a package (.psi), or a folder of those; may be repeated'
            cand --schema 'A schema, a package (.psi), or a folder of those; may be repeated'
            cand --type 'The data is a named type of a schema, or a built-in one such as SignedTransaction'
            cand --action 'The data is the arguments of this action'
            cand --result 'The data is what this action returned'
            cand --event 'The data is this event'
            cand --row 'The data is a row of the table with this name or number'
            cand --account-names 'How account names are coded: current from psibase 0.24 on, legacy before'
            cand --table 'Keep only this table of a snapshot: a name or a pattern with *; may be repeated'
            cand --from 'How both inputs are written, if that should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --indexes 'Also show the entries of a snapshot''s secondary indexes'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;diff;neo'= {
            cand -s 'A storage-schema.json, or a folder or .nef file from which to search for one'
            cand --schema 'A storage-schema.json, or a folder or .nef file from which to search for one'
            cand --native 'Use the built-in schema of a native contract'
            cand --type 'The data is one value of this type, such as Array<Address>'
            cand --address-version 'The first byte of an address [default: 53]'
            cand --key 'The data is one value, stored under this key (hex or base64)'
            cand --table 'Keep only this table; may be repeated'
            cand --contract 'Keep only the entries of this contract: an id, a hash, an address or a name'
            cand --prefix 'Keep only the keys that start with P: a table''s name, 0xHEX, an address or text, joined by +'
            cand --from 'How both inputs are written, if that should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --infer 'Guess a schema from the entries; the table view does so by itself if it has none'
            cand --no-schema 'Use no schema, neither found, guessed nor built-in'
            cand --id-prefix 'Each key, or that of --key, starts with its contract''s id'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;diff;near'= {
            cand -s 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema'
            cand --schema 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema'
            cand --features 'The Cargo features that a Rust contract was built with'
            cand --with 'A Rust file with the types and keys that the contract''s source does not tell'
            cand --type 'The class or Rust type of STATE, in place of the marked one'
            cand --account 'The account whose state this is'
            cand --sdk 'The release of near-sdk-js that wrote the data'
            cand --table 'Keep only this table: STATE, a collection''s path or $unclaimed; may be repeated'
            cand --key 'Keep only what the one --table has under this key; may be repeated'
            cand --from 'How both inputs are written, if that should not be recognised'
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --no-default-features 'The Rust contract was built without its default features'
            cand --tagged 'Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it'
            cand -i 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --interactive 'Browse the result and its bytes on a full screen; the same as -o browse'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;diff;help'= {
            cand epee 'Two storages, or two streams of Levin messages'
            cand store 'The rows of two Store histories'
            cand psibase 'Two packed values'
            cand neo 'Two dumps of Neo storage'
            cand near 'Two states of a NEAR contract'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'decode;diff;help;epee'= {
        }
        &'decode;diff;help;store'= {
        }
        &'decode;diff;help;psibase'= {
        }
        &'decode;diff;help;neo'= {
        }
        &'decode;diff;help;near'= {
        }
        &'decode;diff;help;help'= {
        }
        &'decode;detect'= {
            cand -o 'How to print; the default is table on a terminal and json in a pipe'
            cand --output 'How to print; the default is table on a terminal and json in a pipe'
            cand --width 'Fit tables and hexdumps to this many columns, even in a pipe'
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand --json 'The same as -o json'
            cand -c 'Print JSON on one line'
            cand --compact 'Print JSON on one line'
            cand --full 'Cut nothing to fit the terminal'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;completions'= {
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;man'= {
            cand --color 'When to use colour; NO_COLOR turns `auto` off'
            cand -q 'Print no warnings, notes or progress'
            cand --quiet 'Print no warnings, notes or progress'
            cand --strict 'Exit with status 1 if there is a warning'
            cand -h 'Print help'
            cand --help 'Print help'
        }
        &'decode;help'= {
            cand epee 'Monero''s Portable Storage, blocks, transactions, Levin messages and packet captures'
            cand store 'ERC-7813 (MUD) Store logs, replayed into tables'
            cand psibase 'fracpack data by a psibase schema, or a snapshot'
            cand neo 'Neo N3 contract storage, by a Storage Schema'
            cand near 'NEAR contract state, with its collections rebuilt'
            cand check 'Find the faults in schema files, and the changes that would break stored data'
            cand encode 'Turn JSON, as `decode` prints it, back into bytes'
            cand diff 'Compare two inputs by meaning: records by their keys, values by their fields'
            cand detect 'Say which format a file has, and which command reads it'
            cand completions 'Print the completion script for a shell'
            cand man 'Write a man page for each subcommand'
            cand help 'Print this message or the help of the given subcommand(s)'
        }
        &'decode;help;epee'= {
        }
        &'decode;help;store'= {
        }
        &'decode;help;psibase'= {
        }
        &'decode;help;neo'= {
        }
        &'decode;help;near'= {
        }
        &'decode;help;check'= {
        }
        &'decode;help;encode'= {
            cand epee 'A storage from an object, or Levin frames from records'
            cand near 'A contract''s storage from its --tagged document'
            cand neo 'Keys and values from records; or one value'
            cand psibase 'One packed value'
            cand store 'Logs from rows; or one record, field or word'
        }
        &'decode;help;encode;epee'= {
        }
        &'decode;help;encode;near'= {
        }
        &'decode;help;encode;neo'= {
        }
        &'decode;help;encode;psibase'= {
        }
        &'decode;help;encode;store'= {
        }
        &'decode;help;diff'= {
            cand epee 'Two storages, or two streams of Levin messages'
            cand store 'The rows of two Store histories'
            cand psibase 'Two packed values'
            cand neo 'Two dumps of Neo storage'
            cand near 'Two states of a NEAR contract'
        }
        &'decode;help;diff;epee'= {
        }
        &'decode;help;diff;store'= {
        }
        &'decode;help;diff;psibase'= {
        }
        &'decode;help;diff;neo'= {
        }
        &'decode;help;diff;near'= {
        }
        &'decode;help;detect'= {
        }
        &'decode;help;completions'= {
        }
        &'decode;help;man'= {
        }
        &'decode;help;help'= {
        }
    ]
    $completions[$command]
}
