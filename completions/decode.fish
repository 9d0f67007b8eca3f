# Print an optspec for argparse to handle cmd's options that are independent of any subcommand.
function __fish_decode_global_optspecs
    string join \n color= q/quiet strict h/help V/version
end

function __fish_decode_needs_command
    # Figure out if the current invocation already has a command.
    set -l cmd (commandline -opc)
    set -e cmd[1]
    argparse -s (__fish_decode_global_optspecs) -- $cmd 2>/dev/null
    or return
    if set -q argv[1]
        # Also print the command, so this can be used to figure out what it is.
        echo $argv[1]
        return 1
    end
    return 0
end

function __fish_decode_using_subcommand
    set -l cmd (__fish_decode_needs_command)
    test -z "$cmd"
    and return 1
    contains -- $cmd[1] $argv
end

complete -c decode -n "__fish_decode_needs_command" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_needs_command" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_needs_command" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_needs_command" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_needs_command" -s V -l version -d 'Print version'
complete -c decode -n "__fish_decode_needs_command" -f -a "epee" -d 'Monero\'s Portable Storage, blocks, transactions, Levin messages and packet captures'
complete -c decode -n "__fish_decode_needs_command" -f -a "store" -d 'ERC-7813 (MUD) Store logs, replayed into tables'
complete -c decode -n "__fish_decode_needs_command" -f -a "psibase" -d 'fracpack data by a psibase schema, or a snapshot'
complete -c decode -n "__fish_decode_needs_command" -f -a "neo" -d 'Neo N3 contract storage, by a Storage Schema'
complete -c decode -n "__fish_decode_needs_command" -f -a "near" -d 'NEAR contract state, with its collections rebuilt'
complete -c decode -n "__fish_decode_needs_command" -f -a "check" -d 'Find the faults in schema files, and the changes that would break stored data'
complete -c decode -n "__fish_decode_needs_command" -f -a "encode" -d 'Turn JSON, as `decode` prints it, back into bytes'
complete -c decode -n "__fish_decode_needs_command" -f -a "diff" -d 'Compare two inputs by meaning: records by their keys, values by their fields'
complete -c decode -n "__fish_decode_needs_command" -f -a "detect" -d 'Say which format a file has, and which command reads it'
complete -c decode -n "__fish_decode_needs_command" -f -a "completions" -d 'Print the completion script for a shell'
complete -c decode -n "__fish_decode_needs_command" -f -a "man" -d 'Write a man page for each subcommand'
complete -c decode -n "__fish_decode_needs_command" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c decode -n "__fish_decode_using_subcommand epee" -s s -l schema -d 'A schema file with your own types and commands' -r -F
complete -c decode -n "__fish_decode_using_subcommand epee" -l message -d 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l table -d 'Keep only the Levin messages of this command; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l hex -d 'The data itself, in hex' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l base64 -d 'The data itself, in base64' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l from -d 'How the input is written, if it should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand epee" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
csv\t''
sql\t''
hexdump\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand epee" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l rpc -d 'Fetch the data from this node, in place of reading INPUT' -r -f
complete -c decode -n "__fish_decode_using_subcommand epee" -l save -d 'Also keep the node\'s replies in this file, which can be given as INPUT later' -r -F
complete -c decode -n "__fish_decode_using_subcommand epee" -l timeout -d 'How long one request may take' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l request -d 'With --rpc: the request\'s fields as JSON, or @FILE [default: {}]' -r
complete -c decode -n "__fish_decode_using_subcommand epee" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand epee" -l typed -d 'Keep every wire type in the JSON, so that `encode` gives back the same bytes'
complete -c decode -n "__fish_decode_using_subcommand epee" -l open -d 'Recognise the message, and open blocks and transactions, in JSON and CSV too'
complete -c decode -n "__fish_decode_using_subcommand epee" -l lines -d 'Decode each line as an input of its own, and go on after one that fails'
complete -c decode -n "__fish_decode_using_subcommand epee" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand epee" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand epee" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand epee" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand epee" -l sizes -d 'Print the rows and bytes of each table or top-level member, in place of the data'
complete -c decode -n "__fish_decode_using_subcommand epee" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand epee" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand epee" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand store" -s s -l schema -d 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated' -r -F
complete -c decode -n "__fish_decode_using_subcommand store" -l record -d 'The data is one record of this table, as getRecord returns it' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l field -d 'With --record: the data is this one field, as getField returns it' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l word -d 'The data is one 32-byte word of this kind' -r -f -a "resource-id\t''
schema\t''
field-layout\t''
encoded-lengths\t''"
complete -c decode -n "__fish_decode_using_subcommand store" -l table -d 'Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l key -d 'Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l tx -d 'Print only this transaction\'s events, with the old values beside the new' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l address -d 'Keep only the Store at this address; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l block -d 'Show the rows as of this block' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l hex -d 'The data itself, in hex' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l base64 -d 'The data itself, in base64' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l from -d 'How the input is written, if it should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand store" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
csv\t''
sql\t''
hexdump\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand store" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l save -d 'Also keep the node\'s replies in this file, which can be given as INPUT later' -r -F
complete -c decode -n "__fish_decode_using_subcommand store" -l timeout -d 'How long one request may take' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l from-block -d 'With --rpc: the first block to fetch [default: the one in which the Store was deployed]' -r
complete -c decode -n "__fish_decode_using_subcommand store" -l rpc -d 'Fetch the data from this node, in place of reading INPUT' -r -f
complete -c decode -n "__fish_decode_using_subcommand store" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand store" -l events -d 'Print each event instead of the final rows'
complete -c decode -n "__fish_decode_using_subcommand store" -l list-tables -d 'Print the tables and their schemas instead of their rows'
complete -c decode -n "__fish_decode_using_subcommand store" -l raw -d 'Print rows or events undecoded'
complete -c decode -n "__fish_decode_using_subcommand store" -l lines -d 'Decode each line as an input of its own, and go on after one that fails'
complete -c decode -n "__fish_decode_using_subcommand store" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand store" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand store" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand store" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand store" -l sizes -d 'Print the rows and bytes of each table or top-level member, in place of the data'
complete -c decode -n "__fish_decode_using_subcommand store" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand store" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand store" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand psibase" -s s -l schema -d 'A schema, a package (.psi), or a folder of those; may be repeated' -r -F
complete -c decode -n "__fish_decode_using_subcommand psibase" -l type -d 'The data is a named type of a schema, or a built-in one such as SignedTransaction' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l action -d 'The data is the arguments of this action' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l result -d 'The data is what this action returned' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l event -d 'The data is this event' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l row -d 'The data is a row of the table with this name or number' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l account-names -d 'How account names are coded: current from psibase 0.24 on, legacy before' -r -f -a "current\t''
legacy\t''"
complete -c decode -n "__fish_decode_using_subcommand psibase" -l table -d 'Keep only this table of a snapshot: a name or a pattern with *; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l hex -d 'The data itself, in hex' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l base64 -d 'The data itself, in base64' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l from -d 'How the input is written, if it should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand psibase" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
csv\t''
sql\t''
hexdump\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand psibase" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand psibase" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand psibase" -l indexes -d 'Also show the entries of a snapshot\'s secondary indexes'
complete -c decode -n "__fish_decode_using_subcommand psibase" -l lines -d 'Decode each line as an input of its own, and go on after one that fails'
complete -c decode -n "__fish_decode_using_subcommand psibase" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand psibase" -l sizes -d 'Print the rows and bytes of each table or top-level member, in place of the data'
complete -c decode -n "__fish_decode_using_subcommand psibase" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand psibase" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand psibase" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand psibase" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand psibase" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand psibase" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand neo" -s s -l schema -d 'A storage-schema.json, or a folder or .nef file from which to search for one' -r -F
complete -c decode -n "__fish_decode_using_subcommand neo" -l native -d 'Use the built-in schema of a native contract' -r -f -a "management\t''
ledger\t''
neo\t''
gas\t''
policy\t''
roles\t''
oracle\t''
notary\t''"
complete -c decode -n "__fish_decode_using_subcommand neo" -l type -d 'The data is one value of this type, such as Array<Address>' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l address-version -d 'The first byte of an address [default: 53]' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l key -d 'The data is one value, stored under this key (hex or base64)' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l table -d 'Keep only this table; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l contract -d 'Keep only the entries of this contract: an id, a hash, an address or a name' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l prefix -d 'Keep only the keys that start with P: a table\'s name, 0xHEX, an address or text, joined by +' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l hex -d 'The data itself, in hex' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l base64 -d 'The data itself, in base64' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l from -d 'How the input is written, if it should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand neo" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
csv\t''
sql\t''
hexdump\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand neo" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l rpc -d 'Fetch the data from this node, in place of reading INPUT' -r -f
complete -c decode -n "__fish_decode_using_subcommand neo" -l save -d 'Also keep the node\'s replies in this file, which can be given as INPUT later' -r -F
complete -c decode -n "__fish_decode_using_subcommand neo" -l timeout -d 'How long one request may take' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l block -d 'With --rpc: fetch the storage as of this block; the node must keep state roots' -r
complete -c decode -n "__fish_decode_using_subcommand neo" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand neo" -l infer -d 'Guess a schema from the entries; the table view does so by itself if it has none'
complete -c decode -n "__fish_decode_using_subcommand neo" -l no-schema -d 'Use no schema, neither found, guessed nor built-in'
complete -c decode -n "__fish_decode_using_subcommand neo" -l id-prefix -d 'Each key, or that of --key, starts with its contract\'s id'
complete -c decode -n "__fish_decode_using_subcommand neo" -l draft-schema -d 'Print a storage-schema.json inferred from the entries, for you to rename'
complete -c decode -n "__fish_decode_using_subcommand neo" -l lines -d 'Decode each line as an input of its own, and go on after one that fails'
complete -c decode -n "__fish_decode_using_subcommand neo" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand neo" -l sizes -d 'Print the rows and bytes of each table or top-level member, in place of the data'
complete -c decode -n "__fish_decode_using_subcommand neo" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand neo" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand neo" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand neo" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand neo" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand neo" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand near" -s s -l schema -d 'The contract\'s source (.ts, .js, .rs, or a Rust project\'s folder), or a JSON schema' -r -F
complete -c decode -n "__fish_decode_using_subcommand near" -l features -d 'The Cargo features that a Rust contract was built with' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l with -d 'A Rust file with the types and keys that the contract\'s source does not tell' -r -F
complete -c decode -n "__fish_decode_using_subcommand near" -l type -d 'The class or Rust type of STATE, in place of the marked one' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l account -d 'The account whose state this is' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l sdk -d 'The release of near-sdk-js that wrote the data' -r -f -a "0.4\t''
0.5\t''
0.6\t''
0.7\t''
1\t''
2\t''"
complete -c decode -n "__fish_decode_using_subcommand near" -l table -d 'Keep only this table: STATE, a collection\'s path or $unclaimed; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l key -d 'Keep only what the one --table has under this key; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l hex -d 'The data itself, in hex' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l base64 -d 'The data itself, in base64' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l from -d 'How the input is written, if it should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand near" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
csv\t''
sql\t''
hexdump\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand near" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l rpc -d 'Fetch the data from this node, in place of reading INPUT' -r -f
complete -c decode -n "__fish_decode_using_subcommand near" -l save -d 'Also keep the node\'s replies in this file, which can be given as INPUT later' -r -F
complete -c decode -n "__fish_decode_using_subcommand near" -l timeout -d 'How long one request may take' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l block -d 'With --rpc: fetch the state as of this block, by its height or its hash' -r
complete -c decode -n "__fish_decode_using_subcommand near" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand near" -l no-default-features -d 'The Rust contract was built without its default features'
complete -c decode -n "__fish_decode_using_subcommand near" -l tagged -d 'Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it'
complete -c decode -n "__fish_decode_using_subcommand near" -l lines -d 'Decode each line as an input of its own, and go on after one that fails'
complete -c decode -n "__fish_decode_using_subcommand near" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand near" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand near" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand near" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand near" -l sizes -d 'Print the rows and bytes of each table or top-level member, in place of the data'
complete -c decode -n "__fish_decode_using_subcommand near" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand near" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand near" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand check" -l format -d 'The schemas\' format, if it should not be recognised' -r -f -a "epee\t''
near\t''
neo\t''
psibase\t''
store\t''"
complete -c decode -n "__fish_decode_using_subcommand check" -l against -d 'Also report what would stop data written under this schema from reading the same' -r -F
complete -c decode -n "__fish_decode_using_subcommand check" -l since -d 'Compare each schema with itself at this git revision, as --against would' -r
complete -c decode -n "__fish_decode_using_subcommand check" -l features -d 'The Cargo features that a Rust contract was built with' -r
complete -c decode -n "__fish_decode_using_subcommand check" -l with -d 'A Rust file with the types and keys that the contract\'s source does not tell' -r -F
complete -c decode -n "__fish_decode_using_subcommand check" -l allow -d 'Drop the findings of this rule; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand check" -s o -l output -d 'How to print the findings' -r -f -a "text\t''
json\t''
github\t''
sarif\t''"
complete -c decode -n "__fish_decode_using_subcommand check" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand check" -l no-default-features -d 'The Rust contract was built without its default features'
complete -c decode -n "__fish_decode_using_subcommand check" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand check" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand check" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand check" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -f -a "epee" -d 'A storage from an object, or Levin frames from records'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -f -a "near" -d 'A contract\'s storage from its --tagged document'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -f -a "neo" -d 'Keys and values from records; or one value'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -f -a "psibase" -d 'One packed value'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -f -a "store" -d 'Logs from rows; or one record, field or word'
complete -c decode -n "__fish_decode_using_subcommand encode; and not __fish_seen_subcommand_from epee near neo psibase store help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -s s -l schema -d 'A schema file with your own types and commands' -r -F
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -l message -d 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -l to -d 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store\'s rows and near\'s document become JSON' -r -f -a "raw\t''
hex\t''
base64\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from epee" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -s s -l schema -d 'The contract\'s source (.ts, .js, .rs, or a Rust project\'s folder), or a JSON schema' -r -F
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l features -d 'The Cargo features that a Rust contract was built with' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l with -d 'A Rust file with the types and keys that the contract\'s source does not tell' -r -F
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l type -d 'The class or Rust type of STATE, in place of the marked one' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l account -d 'The account whose state this is' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l to -d 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store\'s rows and near\'s document become JSON' -r -f -a "raw\t''
hex\t''
base64\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l no-default-features -d 'The Rust contract was built without its default features'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from near" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -s s -l schema -d 'A storage-schema.json, or a folder or .nef file from which to search for one' -r -F
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l native -d 'Use the built-in schema of a native contract' -r -f -a "management\t''
ledger\t''
neo\t''
gas\t''
policy\t''
roles\t''
oracle\t''
notary\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l type -d 'The data is one value of this type, such as Array<Address>' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l address-version -d 'The first byte of an address [default: 53]' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l to -d 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store\'s rows and near\'s document become JSON' -r -f -a "raw\t''
hex\t''
base64\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l structs-as-arrays -d 'Write structs as Array items, which is what C# classes become'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from neo" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -s s -l schema -d 'A schema, a package (.psi), or a folder of those; may be repeated' -r -F
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l type -d 'The data is a named type of a schema, or a built-in one such as SignedTransaction' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l action -d 'The data is the arguments of this action' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l result -d 'The data is what this action returned' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l event -d 'The data is this event' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l row -d 'The data is a row of the table with this name or number' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l account-names -d 'How account names are coded: current from psibase 0.24 on, legacy before' -r -f -a "current\t''
legacy\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l to -d 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store\'s rows and near\'s document become JSON' -r -f -a "raw\t''
hex\t''
base64\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from psibase" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -s s -l schema -d 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated' -r -F
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -l record -d 'The data is one record of this table, as getRecord returns it' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -l field -d 'With --record: the data is this one field, as getField returns it' -r
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -l word -d 'The data is one 32-byte word of this kind' -r -f -a "resource-id\t''
schema\t''
field-layout\t''
encoded-lengths\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -l to -d 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store\'s rows and near\'s document become JSON' -r -f -a "raw\t''
hex\t''
base64\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from store" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from help" -f -a "epee" -d 'A storage from an object, or Levin frames from records'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from help" -f -a "near" -d 'A contract\'s storage from its --tagged document'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from help" -f -a "neo" -d 'Keys and values from records; or one value'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from help" -f -a "psibase" -d 'One packed value'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from help" -f -a "store" -d 'Logs from rows; or one record, field or word'
complete -c decode -n "__fish_decode_using_subcommand encode; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -f -a "epee" -d 'Two storages, or two streams of Levin messages'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -f -a "store" -d 'The rows of two Store histories'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -f -a "psibase" -d 'Two packed values'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -f -a "neo" -d 'Two dumps of Neo storage'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -f -a "near" -d 'Two states of a NEAR contract'
complete -c decode -n "__fish_decode_using_subcommand diff; and not __fish_seen_subcommand_from epee store psibase neo near help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -s s -l schema -d 'A schema file with your own types and commands' -r -F
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l message -d 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l table -d 'Keep only the Levin messages of this command; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l from -d 'How both inputs are written, if that should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
sql\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l typed -d 'Keep every wire type in the JSON, so that `encode` gives back the same bytes'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l open -d 'Recognise the message, and open blocks and transactions, in JSON and CSV too'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from epee" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -s s -l schema -d 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated' -r -F
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l record -d 'The data is one record of this table, as getRecord returns it' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l field -d 'With --record: the data is this one field, as getField returns it' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l word -d 'The data is one 32-byte word of this kind' -r -f -a "resource-id\t''
schema\t''
field-layout\t''
encoded-lengths\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l table -d 'Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l key -d 'Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l tx -d 'Print only this transaction\'s events, with the old values beside the new' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l address -d 'Keep only the Store at this address; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l block -d 'Show the rows as of this block' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l from -d 'How both inputs are written, if that should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
sql\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l events -d 'Print each event instead of the final rows'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l list-tables -d 'Print the tables and their schemas instead of their rows'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l raw -d 'Print rows or events undecoded'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from store" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -s s -l schema -d 'A schema, a package (.psi), or a folder of those; may be repeated' -r -F
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l type -d 'The data is a named type of a schema, or a built-in one such as SignedTransaction' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l action -d 'The data is the arguments of this action' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l result -d 'The data is what this action returned' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l event -d 'The data is this event' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l row -d 'The data is a row of the table with this name or number' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l account-names -d 'How account names are coded: current from psibase 0.24 on, legacy before' -r -f -a "current\t''
legacy\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l table -d 'Keep only this table of a snapshot: a name or a pattern with *; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l from -d 'How both inputs are written, if that should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
sql\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l indexes -d 'Also show the entries of a snapshot\'s secondary indexes'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from psibase" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -s s -l schema -d 'A storage-schema.json, or a folder or .nef file from which to search for one' -r -F
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l native -d 'Use the built-in schema of a native contract' -r -f -a "management\t''
ledger\t''
neo\t''
gas\t''
policy\t''
roles\t''
oracle\t''
notary\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l type -d 'The data is one value of this type, such as Array<Address>' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l address-version -d 'The first byte of an address [default: 53]' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l key -d 'The data is one value, stored under this key (hex or base64)' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l table -d 'Keep only this table; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l contract -d 'Keep only the entries of this contract: an id, a hash, an address or a name' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l prefix -d 'Keep only the keys that start with P: a table\'s name, 0xHEX, an address or text, joined by +' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l from -d 'How both inputs are written, if that should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
sql\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l infer -d 'Guess a schema from the entries; the table view does so by itself if it has none'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l no-schema -d 'Use no schema, neither found, guessed nor built-in'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l id-prefix -d 'Each key, or that of --key, starts with its contract\'s id'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from neo" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -s s -l schema -d 'The contract\'s source (.ts, .js, .rs, or a Rust project\'s folder), or a JSON schema' -r -F
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l features -d 'The Cargo features that a Rust contract was built with' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l with -d 'A Rust file with the types and keys that the contract\'s source does not tell' -r -F
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l type -d 'The class or Rust type of STATE, in place of the marked one' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l account -d 'The account whose state this is' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l sdk -d 'The release of near-sdk-js that wrote the data' -r -f -a "0.4\t''
0.5\t''
0.6\t''
0.7\t''
1\t''
2\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l table -d 'Keep only this table: STATE, a collection\'s path or $unclaimed; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l key -d 'Keep only what the one --table has under this key; may be repeated' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l from -d 'How both inputs are written, if that should not be recognised' -r -f -a "raw\t''
hex\t''
base64\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''
jsonl\t''
sql\t''
browse\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l no-default-features -d 'The Rust contract was built without its default features'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l tagged -d 'Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -s i -l interactive -d 'Browse the result and its bytes on a full screen; the same as -o browse'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from near" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from help" -f -a "epee" -d 'Two storages, or two streams of Levin messages'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from help" -f -a "store" -d 'The rows of two Store histories'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from help" -f -a "psibase" -d 'Two packed values'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from help" -f -a "neo" -d 'Two dumps of Neo storage'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from help" -f -a "near" -d 'Two states of a NEAR contract'
complete -c decode -n "__fish_decode_using_subcommand diff; and __fish_seen_subcommand_from help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c decode -n "__fish_decode_using_subcommand detect" -s o -l output -d 'How to print; the default is table on a terminal and json in a pipe' -r -f -a "table\t''
json\t''"
complete -c decode -n "__fish_decode_using_subcommand detect" -l width -d 'Fit tables and hexdumps to this many columns, even in a pipe' -r
complete -c decode -n "__fish_decode_using_subcommand detect" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand detect" -l json -d 'The same as -o json'
complete -c decode -n "__fish_decode_using_subcommand detect" -s c -l compact -d 'Print JSON on one line'
complete -c decode -n "__fish_decode_using_subcommand detect" -l full -d 'Cut nothing to fit the terminal'
complete -c decode -n "__fish_decode_using_subcommand detect" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand detect" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand detect" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand completions" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand completions" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand completions" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand completions" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand man" -l color -d 'When to use colour; NO_COLOR turns `auto` off' -r -f -a "auto\t''
always\t''
never\t''"
complete -c decode -n "__fish_decode_using_subcommand man" -s q -l quiet -d 'Print no warnings, notes or progress'
complete -c decode -n "__fish_decode_using_subcommand man" -l strict -d 'Exit with status 1 if there is a warning'
complete -c decode -n "__fish_decode_using_subcommand man" -s h -l help -d 'Print help'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "epee" -d 'Monero\'s Portable Storage, blocks, transactions, Levin messages and packet captures'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "store" -d 'ERC-7813 (MUD) Store logs, replayed into tables'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "psibase" -d 'fracpack data by a psibase schema, or a snapshot'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "neo" -d 'Neo N3 contract storage, by a Storage Schema'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "near" -d 'NEAR contract state, with its collections rebuilt'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "check" -d 'Find the faults in schema files, and the changes that would break stored data'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "encode" -d 'Turn JSON, as `decode` prints it, back into bytes'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "diff" -d 'Compare two inputs by meaning: records by their keys, values by their fields'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "detect" -d 'Say which format a file has, and which command reads it'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "completions" -d 'Print the completion script for a shell'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "man" -d 'Write a man page for each subcommand'
complete -c decode -n "__fish_decode_using_subcommand help; and not __fish_seen_subcommand_from epee store psibase neo near check encode diff detect completions man help" -f -a "help" -d 'Print this message or the help of the given subcommand(s)'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from encode" -f -a "epee" -d 'A storage from an object, or Levin frames from records'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from encode" -f -a "near" -d 'A contract\'s storage from its --tagged document'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from encode" -f -a "neo" -d 'Keys and values from records; or one value'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from encode" -f -a "psibase" -d 'One packed value'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from encode" -f -a "store" -d 'Logs from rows; or one record, field or word'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from diff" -f -a "epee" -d 'Two storages, or two streams of Levin messages'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from diff" -f -a "store" -d 'The rows of two Store histories'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from diff" -f -a "psibase" -d 'Two packed values'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from diff" -f -a "neo" -d 'Two dumps of Neo storage'
complete -c decode -n "__fish_decode_using_subcommand help; and __fish_seen_subcommand_from diff" -f -a "near" -d 'Two states of a NEAR contract'
