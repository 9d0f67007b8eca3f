
using namespace System.Management.Automation
using namespace System.Management.Automation.Language

Register-ArgumentCompleter -Native -CommandName 'decode' -ScriptBlock {
    param($wordToComplete, $commandAst, $cursorPosition)

    $commandElements = $commandAst.CommandElements
    $command = @(
        'decode'
        for ($i = 1; $i -lt $commandElements.Count; $i++) {
            $element = $commandElements[$i]
            if ($element -isnot [StringConstantExpressionAst] -or
                $element.StringConstantType -ne [StringConstantType]::BareWord -or
                $element.Value.StartsWith('-') -or
                $element.Value -eq $wordToComplete) {
                break
        }
        $element.Value
    }) -join ';'

    $completions = @(switch ($command) {
        'decode' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('-V', '-V ', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('--version', '--version', [CompletionResultType]::ParameterName, 'Print version')
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'Monero''s Portable Storage, blocks, transactions, Levin messages and packet captures')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'ERC-7813 (MUD) Store logs, replayed into tables')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'fracpack data by a psibase schema, or a snapshot')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Neo N3 contract storage, by a Storage Schema')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'NEAR contract state, with its collections rebuilt')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Find the faults in schema files, and the changes that would break stored data')
            [CompletionResult]::new('encode', 'encode', [CompletionResultType]::ParameterValue, 'Turn JSON, as `decode` prints it, back into bytes')
            [CompletionResult]::new('diff', 'diff', [CompletionResultType]::ParameterValue, 'Compare two inputs by meaning: records by their keys, values by their fields')
            [CompletionResult]::new('detect', 'detect', [CompletionResultType]::ParameterValue, 'Say which format a file has, and which command reads it')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print the completion script for a shell')
            [CompletionResult]::new('man', 'man', [CompletionResultType]::ParameterValue, 'Write a man page for each subcommand')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'decode;epee' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A schema file with your own types and commands')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A schema file with your own types and commands')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only the Levin messages of this command; may be repeated')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data itself, in hex')
            [CompletionResult]::new('--base64', '--base64', [CompletionResultType]::ParameterName, 'The data itself, in base64')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How the input is written, if it should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--rpc', '--rpc', [CompletionResultType]::ParameterName, 'Fetch the data from this node, in place of reading INPUT')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Also keep the node''s replies in this file, which can be given as INPUT later')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long one request may take')
            [CompletionResult]::new('--request', '--request', [CompletionResultType]::ParameterName, 'With --rpc: the request''s fields as JSON, or @FILE [default: {}]')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--typed', '--typed', [CompletionResultType]::ParameterName, 'Keep every wire type in the JSON, so that `encode` gives back the same bytes')
            [CompletionResult]::new('--open', '--open', [CompletionResultType]::ParameterName, 'Recognise the message, and open blocks and transactions, in JSON and CSV too')
            [CompletionResult]::new('--lines', '--lines', [CompletionResultType]::ParameterName, 'Decode each line as an input of its own, and go on after one that fails')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('--sizes', '--sizes', [CompletionResultType]::ParameterName, 'Print the rows and bytes of each table or top-level member, in place of the data')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;store' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated')
            [CompletionResult]::new('--record', '--record', [CompletionResultType]::ParameterName, 'The data is one record of this table, as getRecord returns it')
            [CompletionResult]::new('--field', '--field', [CompletionResultType]::ParameterName, 'With --record: the data is this one field, as getField returns it')
            [CompletionResult]::new('--word', '--word', [CompletionResultType]::ParameterName, 'The data is one 32-byte word of this kind')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated')
            [CompletionResult]::new('--tx', '--tx', [CompletionResultType]::ParameterName, 'Print only this transaction''s events, with the old values beside the new')
            [CompletionResult]::new('--address', '--address', [CompletionResultType]::ParameterName, 'Keep only the Store at this address; may be repeated')
            [CompletionResult]::new('--block', '--block', [CompletionResultType]::ParameterName, 'Show the rows as of this block')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data itself, in hex')
            [CompletionResult]::new('--base64', '--base64', [CompletionResultType]::ParameterName, 'The data itself, in base64')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How the input is written, if it should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Also keep the node''s replies in this file, which can be given as INPUT later')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long one request may take')
            [CompletionResult]::new('--from-block', '--from-block', [CompletionResultType]::ParameterName, 'With --rpc: the first block to fetch [default: the one in which the Store was deployed]')
            [CompletionResult]::new('--rpc', '--rpc', [CompletionResultType]::ParameterName, 'Fetch the data from this node, in place of reading INPUT')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--events', '--events', [CompletionResultType]::ParameterName, 'Print each event instead of the final rows')
            [CompletionResult]::new('--list-tables', '--list-tables', [CompletionResultType]::ParameterName, 'Print the tables and their schemas instead of their rows')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Print rows or events undecoded')
            [CompletionResult]::new('--lines', '--lines', [CompletionResultType]::ParameterName, 'Decode each line as an input of its own, and go on after one that fails')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('--sizes', '--sizes', [CompletionResultType]::ParameterName, 'Print the rows and bytes of each table or top-level member, in place of the data')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;psibase' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A schema, a package (.psi), or a folder of those; may be repeated')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A schema, a package (.psi), or a folder of those; may be repeated')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The data is a named type of a schema, or a built-in one such as SignedTransaction')
            [CompletionResult]::new('--action', '--action', [CompletionResultType]::ParameterName, 'The data is the arguments of this action')
            [CompletionResult]::new('--result', '--result', [CompletionResultType]::ParameterName, 'The data is what this action returned')
            [CompletionResult]::new('--event', '--event', [CompletionResultType]::ParameterName, 'The data is this event')
            [CompletionResult]::new('--row', '--row', [CompletionResultType]::ParameterName, 'The data is a row of the table with this name or number')
            [CompletionResult]::new('--account-names', '--account-names', [CompletionResultType]::ParameterName, 'How account names are coded: current from psibase 0.24 on, legacy before')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table of a snapshot: a name or a pattern with *; may be repeated')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data itself, in hex')
            [CompletionResult]::new('--base64', '--base64', [CompletionResultType]::ParameterName, 'The data itself, in base64')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How the input is written, if it should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--indexes', '--indexes', [CompletionResultType]::ParameterName, 'Also show the entries of a snapshot''s secondary indexes')
            [CompletionResult]::new('--lines', '--lines', [CompletionResultType]::ParameterName, 'Decode each line as an input of its own, and go on after one that fails')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--sizes', '--sizes', [CompletionResultType]::ParameterName, 'Print the rows and bytes of each table or top-level member, in place of the data')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;neo' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A storage-schema.json, or a folder or .nef file from which to search for one')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A storage-schema.json, or a folder or .nef file from which to search for one')
            [CompletionResult]::new('--native', '--native', [CompletionResultType]::ParameterName, 'Use the built-in schema of a native contract')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The data is one value of this type, such as Array<Address>')
            [CompletionResult]::new('--address-version', '--address-version', [CompletionResultType]::ParameterName, 'The first byte of an address [default: 53]')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'The data is one value, stored under this key (hex or base64)')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table; may be repeated')
            [CompletionResult]::new('--contract', '--contract', [CompletionResultType]::ParameterName, 'Keep only the entries of this contract: an id, a hash, an address or a name')
            [CompletionResult]::new('--prefix', '--prefix', [CompletionResultType]::ParameterName, 'Keep only the keys that start with P: a table''s name, 0xHEX, an address or text, joined by +')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data itself, in hex')
            [CompletionResult]::new('--base64', '--base64', [CompletionResultType]::ParameterName, 'The data itself, in base64')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How the input is written, if it should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--rpc', '--rpc', [CompletionResultType]::ParameterName, 'Fetch the data from this node, in place of reading INPUT')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Also keep the node''s replies in this file, which can be given as INPUT later')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long one request may take')
            [CompletionResult]::new('--block', '--block', [CompletionResultType]::ParameterName, 'With --rpc: fetch the storage as of this block; the node must keep state roots')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--infer', '--infer', [CompletionResultType]::ParameterName, 'Guess a schema from the entries; the table view does so by itself if it has none')
            [CompletionResult]::new('--no-schema', '--no-schema', [CompletionResultType]::ParameterName, 'Use no schema, neither found, guessed nor built-in')
            [CompletionResult]::new('--id-prefix', '--id-prefix', [CompletionResultType]::ParameterName, 'Each key, or that of --key, starts with its contract''s id')
            [CompletionResult]::new('--draft-schema', '--draft-schema', [CompletionResultType]::ParameterName, 'Print a storage-schema.json inferred from the entries, for you to rename')
            [CompletionResult]::new('--lines', '--lines', [CompletionResultType]::ParameterName, 'Decode each line as an input of its own, and go on after one that fails')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--sizes', '--sizes', [CompletionResultType]::ParameterName, 'Print the rows and bytes of each table or top-level member, in place of the data')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;near' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema')
            [CompletionResult]::new('--features', '--features', [CompletionResultType]::ParameterName, 'The Cargo features that a Rust contract was built with')
            [CompletionResult]::new('--with', '--with', [CompletionResultType]::ParameterName, 'A Rust file with the types and keys that the contract''s source does not tell')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The class or Rust type of STATE, in place of the marked one')
            [CompletionResult]::new('--account', '--account', [CompletionResultType]::ParameterName, 'The account whose state this is')
            [CompletionResult]::new('--sdk', '--sdk', [CompletionResultType]::ParameterName, 'The release of near-sdk-js that wrote the data')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table: STATE, a collection''s path or $unclaimed; may be repeated')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'Keep only what the one --table has under this key; may be repeated')
            [CompletionResult]::new('--hex', '--hex', [CompletionResultType]::ParameterName, 'The data itself, in hex')
            [CompletionResult]::new('--base64', '--base64', [CompletionResultType]::ParameterName, 'The data itself, in base64')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How the input is written, if it should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--rpc', '--rpc', [CompletionResultType]::ParameterName, 'Fetch the data from this node, in place of reading INPUT')
            [CompletionResult]::new('--save', '--save', [CompletionResultType]::ParameterName, 'Also keep the node''s replies in this file, which can be given as INPUT later')
            [CompletionResult]::new('--timeout', '--timeout', [CompletionResultType]::ParameterName, 'How long one request may take')
            [CompletionResult]::new('--block', '--block', [CompletionResultType]::ParameterName, 'With --rpc: fetch the state as of this block, by its height or its hash')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--no-default-features', '--no-default-features', [CompletionResultType]::ParameterName, 'The Rust contract was built without its default features')
            [CompletionResult]::new('--tagged', '--tagged', [CompletionResultType]::ParameterName, 'Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it')
            [CompletionResult]::new('--lines', '--lines', [CompletionResultType]::ParameterName, 'Decode each line as an input of its own, and go on after one that fails')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('--sizes', '--sizes', [CompletionResultType]::ParameterName, 'Print the rows and bytes of each table or top-level member, in place of the data')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;check' {
            [CompletionResult]::new('--format', '--format', [CompletionResultType]::ParameterName, 'The schemas'' format, if it should not be recognised')
            [CompletionResult]::new('--against', '--against', [CompletionResultType]::ParameterName, 'Also report what would stop data written under this schema from reading the same')
            [CompletionResult]::new('--since', '--since', [CompletionResultType]::ParameterName, 'Compare each schema with itself at this git revision, as --against would')
            [CompletionResult]::new('--features', '--features', [CompletionResultType]::ParameterName, 'The Cargo features that a Rust contract was built with')
            [CompletionResult]::new('--with', '--with', [CompletionResultType]::ParameterName, 'A Rust file with the types and keys that the contract''s source does not tell')
            [CompletionResult]::new('--allow', '--allow', [CompletionResultType]::ParameterName, 'Drop the findings of this rule; may be repeated')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print the findings')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print the findings')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--no-default-features', '--no-default-features', [CompletionResultType]::ParameterName, 'The Rust contract was built without its default features')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;encode' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'A storage from an object, or Levin frames from records')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'A contract''s storage from its --tagged document')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Keys and values from records; or one value')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'One packed value')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'Logs from rows; or one record, field or word')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'decode;encode;epee' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A schema file with your own types and commands')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A schema file with your own types and commands')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`')
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;encode;near' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema')
            [CompletionResult]::new('--features', '--features', [CompletionResultType]::ParameterName, 'The Cargo features that a Rust contract was built with')
            [CompletionResult]::new('--with', '--with', [CompletionResultType]::ParameterName, 'A Rust file with the types and keys that the contract''s source does not tell')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The class or Rust type of STATE, in place of the marked one')
            [CompletionResult]::new('--account', '--account', [CompletionResultType]::ParameterName, 'The account whose state this is')
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--no-default-features', '--no-default-features', [CompletionResultType]::ParameterName, 'The Rust contract was built without its default features')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;encode;neo' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A storage-schema.json, or a folder or .nef file from which to search for one')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A storage-schema.json, or a folder or .nef file from which to search for one')
            [CompletionResult]::new('--native', '--native', [CompletionResultType]::ParameterName, 'Use the built-in schema of a native contract')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The data is one value of this type, such as Array<Address>')
            [CompletionResult]::new('--address-version', '--address-version', [CompletionResultType]::ParameterName, 'The first byte of an address [default: 53]')
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--structs-as-arrays', '--structs-as-arrays', [CompletionResultType]::ParameterName, 'Write structs as Array items, which is what C# classes become')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;encode;psibase' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A schema, a package (.psi), or a folder of those; may be repeated')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A schema, a package (.psi), or a folder of those; may be repeated')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The data is a named type of a schema, or a built-in one such as SignedTransaction')
            [CompletionResult]::new('--action', '--action', [CompletionResultType]::ParameterName, 'The data is the arguments of this action')
            [CompletionResult]::new('--result', '--result', [CompletionResultType]::ParameterName, 'The data is what this action returned')
            [CompletionResult]::new('--event', '--event', [CompletionResultType]::ParameterName, 'The data is this event')
            [CompletionResult]::new('--row', '--row', [CompletionResultType]::ParameterName, 'The data is a row of the table with this name or number')
            [CompletionResult]::new('--account-names', '--account-names', [CompletionResultType]::ParameterName, 'How account names are coded: current from psibase 0.24 on, legacy before')
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;encode;store' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated')
            [CompletionResult]::new('--record', '--record', [CompletionResultType]::ParameterName, 'The data is one record of this table, as getRecord returns it')
            [CompletionResult]::new('--field', '--field', [CompletionResultType]::ParameterName, 'With --record: the data is this one field, as getField returns it')
            [CompletionResult]::new('--word', '--word', [CompletionResultType]::ParameterName, 'The data is one 32-byte word of this kind')
            [CompletionResult]::new('--to', '--to', [CompletionResultType]::ParameterName, 'How to write bytes; the default is hex on a terminal and for neo, and else raw. Without it, store''s rows and near''s document become JSON')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;encode;help' {
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'A storage from an object, or Levin frames from records')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'A contract''s storage from its --tagged document')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Keys and values from records; or one value')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'One packed value')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'Logs from rows; or one record, field or word')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'decode;encode;help;epee' {
            break
        }
        'decode;encode;help;near' {
            break
        }
        'decode;encode;help;neo' {
            break
        }
        'decode;encode;help;psibase' {
            break
        }
        'decode;encode;help;store' {
            break
        }
        'decode;encode;help;help' {
            break
        }
        'decode;diff' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'Two storages, or two streams of Levin messages')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'The rows of two Store histories')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'Two packed values')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Two dumps of Neo storage')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'Two states of a NEAR contract')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'decode;diff;epee' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A schema file with your own types and commands')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A schema file with your own types and commands')
            [CompletionResult]::new('--message', '--message', [CompletionResultType]::ParameterName, 'What the storage is: an endpoint (get_outs.bin), a command (handshake), either with :request, a type of the schema, or a bare `block` or `tx`')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only the Levin messages of this command; may be repeated')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How both inputs are written, if that should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--typed', '--typed', [CompletionResultType]::ParameterName, 'Keep every wire type in the JSON, so that `encode` gives back the same bytes')
            [CompletionResult]::new('--open', '--open', [CompletionResultType]::ParameterName, 'Recognise the message, and open blocks and transactions, in JSON and CSV too')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;diff;store' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'Schemas of tables that the input does not register: mud.config.ts, its JSON, or other logs; may be repeated')
            [CompletionResult]::new('--record', '--record', [CompletionResultType]::ParameterName, 'The data is one record of this table, as getRecord returns it')
            [CompletionResult]::new('--field', '--field', [CompletionResultType]::ParameterName, 'With --record: the data is this one field, as getField returns it')
            [CompletionResult]::new('--word', '--word', [CompletionResultType]::ParameterName, 'The data is one 32-byte word of this kind')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table: a label, a name, a 0x id or a pattern with *; may be repeated')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'Keep only what the one --table has under this key, as in 7 or -7,12; may be repeated')
            [CompletionResult]::new('--tx', '--tx', [CompletionResultType]::ParameterName, 'Print only this transaction''s events, with the old values beside the new')
            [CompletionResult]::new('--address', '--address', [CompletionResultType]::ParameterName, 'Keep only the Store at this address; may be repeated')
            [CompletionResult]::new('--block', '--block', [CompletionResultType]::ParameterName, 'Show the rows as of this block')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How both inputs are written, if that should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--events', '--events', [CompletionResultType]::ParameterName, 'Print each event instead of the final rows')
            [CompletionResult]::new('--list-tables', '--list-tables', [CompletionResultType]::ParameterName, 'Print the tables and their schemas instead of their rows')
            [CompletionResult]::new('--raw', '--raw', [CompletionResultType]::ParameterName, 'Print rows or events undecoded')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;diff;psibase' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A schema, a package (.psi), or a folder of those; may be repeated')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A schema, a package (.psi), or a folder of those; may be repeated')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The data is a named type of a schema, or a built-in one such as SignedTransaction')
            [CompletionResult]::new('--action', '--action', [CompletionResultType]::ParameterName, 'The data is the arguments of this action')
            [CompletionResult]::new('--result', '--result', [CompletionResultType]::ParameterName, 'The data is what this action returned')
            [CompletionResult]::new('--event', '--event', [CompletionResultType]::ParameterName, 'The data is this event')
            [CompletionResult]::new('--row', '--row', [CompletionResultType]::ParameterName, 'The data is a row of the table with this name or number')
            [CompletionResult]::new('--account-names', '--account-names', [CompletionResultType]::ParameterName, 'How account names are coded: current from psibase 0.24 on, legacy before')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table of a snapshot: a name or a pattern with *; may be repeated')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How both inputs are written, if that should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--indexes', '--indexes', [CompletionResultType]::ParameterName, 'Also show the entries of a snapshot''s secondary indexes')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;diff;neo' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'A storage-schema.json, or a folder or .nef file from which to search for one')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'A storage-schema.json, or a folder or .nef file from which to search for one')
            [CompletionResult]::new('--native', '--native', [CompletionResultType]::ParameterName, 'Use the built-in schema of a native contract')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The data is one value of this type, such as Array<Address>')
            [CompletionResult]::new('--address-version', '--address-version', [CompletionResultType]::ParameterName, 'The first byte of an address [default: 53]')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'The data is one value, stored under this key (hex or base64)')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table; may be repeated')
            [CompletionResult]::new('--contract', '--contract', [CompletionResultType]::ParameterName, 'Keep only the entries of this contract: an id, a hash, an address or a name')
            [CompletionResult]::new('--prefix', '--prefix', [CompletionResultType]::ParameterName, 'Keep only the keys that start with P: a table''s name, 0xHEX, an address or text, joined by +')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How both inputs are written, if that should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--infer', '--infer', [CompletionResultType]::ParameterName, 'Guess a schema from the entries; the table view does so by itself if it has none')
            [CompletionResult]::new('--no-schema', '--no-schema', [CompletionResultType]::ParameterName, 'Use no schema, neither found, guessed nor built-in')
            [CompletionResult]::new('--id-prefix', '--id-prefix', [CompletionResultType]::ParameterName, 'Each key, or that of --key, starts with its contract''s id')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;diff;near' {
            [CompletionResult]::new('-s', '-s', [CompletionResultType]::ParameterName, 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema')
            [CompletionResult]::new('--schema', '--schema', [CompletionResultType]::ParameterName, 'The contract''s source (.ts, .js, .rs, or a Rust project''s folder), or a JSON schema')
            [CompletionResult]::new('--features', '--features', [CompletionResultType]::ParameterName, 'The Cargo features that a Rust contract was built with')
            [CompletionResult]::new('--with', '--with', [CompletionResultType]::ParameterName, 'A Rust file with the types and keys that the contract''s source does not tell')
            [CompletionResult]::new('--type', '--type', [CompletionResultType]::ParameterName, 'The class or Rust type of STATE, in place of the marked one')
            [CompletionResult]::new('--account', '--account', [CompletionResultType]::ParameterName, 'The account whose state this is')
            [CompletionResult]::new('--sdk', '--sdk', [CompletionResultType]::ParameterName, 'The release of near-sdk-js that wrote the data')
            [CompletionResult]::new('--table', '--table', [CompletionResultType]::ParameterName, 'Keep only this table: STATE, a collection''s path or $unclaimed; may be repeated')
            [CompletionResult]::new('--key', '--key', [CompletionResultType]::ParameterName, 'Keep only what the one --table has under this key; may be repeated')
            [CompletionResult]::new('--from', '--from', [CompletionResultType]::ParameterName, 'How both inputs are written, if that should not be recognised')
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--no-default-features', '--no-default-features', [CompletionResultType]::ParameterName, 'The Rust contract was built without its default features')
            [CompletionResult]::new('--tagged', '--tagged', [CompletionResultType]::ParameterName, 'Keep kinds, prefixes and brands in the JSON, so that `encode` can undo it')
            [CompletionResult]::new('-i', '-i', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--interactive', '--interactive', [CompletionResultType]::ParameterName, 'Browse the result and its bytes on a full screen; the same as -o browse')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;diff;help' {
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'Two storages, or two streams of Levin messages')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'The rows of two Store histories')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'Two packed values')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Two dumps of Neo storage')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'Two states of a NEAR contract')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'decode;diff;help;epee' {
            break
        }
        'decode;diff;help;store' {
            break
        }
        'decode;diff;help;psibase' {
            break
        }
        'decode;diff;help;neo' {
            break
        }
        'decode;diff;help;near' {
            break
        }
        'decode;diff;help;help' {
            break
        }
        'decode;detect' {
            [CompletionResult]::new('-o', '-o', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--output', '--output', [CompletionResultType]::ParameterName, 'How to print; the default is table on a terminal and json in a pipe')
            [CompletionResult]::new('--width', '--width', [CompletionResultType]::ParameterName, 'Fit tables and hexdumps to this many columns, even in a pipe')
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('--json', '--json', [CompletionResultType]::ParameterName, 'The same as -o json')
            [CompletionResult]::new('-c', '-c', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--compact', '--compact', [CompletionResultType]::ParameterName, 'Print JSON on one line')
            [CompletionResult]::new('--full', '--full', [CompletionResultType]::ParameterName, 'Cut nothing to fit the terminal')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;completions' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;man' {
            [CompletionResult]::new('--color', '--color', [CompletionResultType]::ParameterName, 'When to use colour; NO_COLOR turns `auto` off')
            [CompletionResult]::new('-q', '-q', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--quiet', '--quiet', [CompletionResultType]::ParameterName, 'Print no warnings, notes or progress')
            [CompletionResult]::new('--strict', '--strict', [CompletionResultType]::ParameterName, 'Exit with status 1 if there is a warning')
            [CompletionResult]::new('-h', '-h', [CompletionResultType]::ParameterName, 'Print help')
            [CompletionResult]::new('--help', '--help', [CompletionResultType]::ParameterName, 'Print help')
            break
        }
        'decode;help' {
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'Monero''s Portable Storage, blocks, transactions, Levin messages and packet captures')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'ERC-7813 (MUD) Store logs, replayed into tables')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'fracpack data by a psibase schema, or a snapshot')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Neo N3 contract storage, by a Storage Schema')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'NEAR contract state, with its collections rebuilt')
            [CompletionResult]::new('check', 'check', [CompletionResultType]::ParameterValue, 'Find the faults in schema files, and the changes that would break stored data')
            [CompletionResult]::new('encode', 'encode', [CompletionResultType]::ParameterValue, 'Turn JSON, as `decode` prints it, back into bytes')
            [CompletionResult]::new('diff', 'diff', [CompletionResultType]::ParameterValue, 'Compare two inputs by meaning: records by their keys, values by their fields')
            [CompletionResult]::new('detect', 'detect', [CompletionResultType]::ParameterValue, 'Say which format a file has, and which command reads it')
            [CompletionResult]::new('completions', 'completions', [CompletionResultType]::ParameterValue, 'Print the completion script for a shell')
            [CompletionResult]::new('man', 'man', [CompletionResultType]::ParameterValue, 'Write a man page for each subcommand')
            [CompletionResult]::new('help', 'help', [CompletionResultType]::ParameterValue, 'Print this message or the help of the given subcommand(s)')
            break
        }
        'decode;help;epee' {
            break
        }
        'decode;help;store' {
            break
        }
        'decode;help;psibase' {
            break
        }
        'decode;help;neo' {
            break
        }
        'decode;help;near' {
            break
        }
        'decode;help;check' {
            break
        }
        'decode;help;encode' {
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'A storage from an object, or Levin frames from records')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'A contract''s storage from its --tagged document')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Keys and values from records; or one value')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'One packed value')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'Logs from rows; or one record, field or word')
            break
        }
        'decode;help;encode;epee' {
            break
        }
        'decode;help;encode;near' {
            break
        }
        'decode;help;encode;neo' {
            break
        }
        'decode;help;encode;psibase' {
            break
        }
        'decode;help;encode;store' {
            break
        }
        'decode;help;diff' {
            [CompletionResult]::new('epee', 'epee', [CompletionResultType]::ParameterValue, 'Two storages, or two streams of Levin messages')
            [CompletionResult]::new('store', 'store', [CompletionResultType]::ParameterValue, 'The rows of two Store histories')
            [CompletionResult]::new('psibase', 'psibase', [CompletionResultType]::ParameterValue, 'Two packed values')
            [CompletionResult]::new('neo', 'neo', [CompletionResultType]::ParameterValue, 'Two dumps of Neo storage')
            [CompletionResult]::new('near', 'near', [CompletionResultType]::ParameterValue, 'Two states of a NEAR contract')
            break
        }
        'decode;help;diff;epee' {
            break
        }
        'decode;help;diff;store' {
            break
        }
        'decode;help;diff;psibase' {
            break
        }
        'decode;help;diff;neo' {
            break
        }
        'decode;help;diff;near' {
            break
        }
        'decode;help;detect' {
            break
        }
        'decode;help;completions' {
            break
        }
        'decode;help;man' {
            break
        }
        'decode;help;help' {
            break
        }
    })

    $completions.Where{ $_.CompletionText -like "$wordToComplete*" } |
        Sort-Object -Property ListItemText
}
