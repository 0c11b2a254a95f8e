(* Reads a file, runs the extracted checker on its bytes, and prints what that returns. *)

module V = Verified

let usage =
  "Usage: hopump-verified CERT [--json]\n\
   Exit status: 0 accepted, 1 rejected, 2 bad usage or unreadable file."

let give_up (message : string) : 'a = prerr_endline message; exit 2

(* The checker refuses a longer file too. This only saves reading it. *)
let most_bytes : int = 64 * 1024 * 1024

let bytes : V.byte array =
  Array.init 256 (fun n ->
      let bit i = n land (1 lsl i) <> 0 in
      V.byte_of_ascii (V.Ascii (bit 0, bit 1, bit 2, bit 3, bit 4, bit 5, bit 6, bit 7)))

let read (path : string) : V.source option =
  let channel = open_in_bin path and buffer = Buffer.create 65536 in
  try Buffer.add_channel buffer channel (most_bytes + 1); None
  with End_of_file ->
    let rec from i rest =
      if i < 0 then rest else from (i - 1) (bytes.(Char.code (Buffer.nth buffer i)) :: rest)
    in
    Some (fun () -> from (Buffer.length buffer - 1) [])

let rec print : V.string -> unit = function
  | V.EmptyString -> ()
  | V.String (V.Ascii (b0, b1, b2, b3, b4, b5, b6, b7), rest) ->
      let code =
        List.fold_right (fun b n -> Bool.to_int b + 2 * n) [ b0; b1; b2; b3; b4; b5; b6; b7 ] 0
      in
      print_char (Char.chr code);
      print rest

let check (path : string) (show : V.source -> V.verdict -> V.string list) : unit =
  (* Each minor collection walks the whole stack, so deep terms want few of them. *)
  Gc.set { (Gc.get ()) with Gc.minor_heap_size = 8 lsl 20; space_overhead = 400 };
  let file, verdict =
    match read path with
    | Some file ->
        file, (try V.verify (file ()) with Stack_overflow | Out_of_memory -> V.out_of_room)
    | None -> (fun () -> []), V.oversized
    | exception Sys_error cause -> give_up ("error: cannot read the certificate: " ^ cause)
  in
  List.iter print (show file verdict);
  exit (match verdict with V.Accepted _ -> 0 | V.Rejected _ -> 1)

(* Extracted functions recurse as deep as a term or a table goes. So the program starts itself
   again, with as much stack as the system allows. *)
let with_full_stack () : unit =
  if Sys.getenv_opt "HOPUMP_FULL_STACK" = None then begin
    Unix.putenv "HOPUMP_FULL_STACK" "1";
    let script = {|ulimit -s "$(ulimit -H -s)" 2>/dev/null; exec "$0" "$@"|} in
    let arguments = List.tl (Array.to_list Sys.argv) in
    try
      Unix.execv "/bin/sh"
        (Array.of_list ("sh" :: "-c" :: script :: Sys.executable_name :: arguments))
    with Unix.Unix_error _ -> ()
  end

let () =
  with_full_stack ();
  match List.partition (String.starts_with ~prefix:"-") (List.tl (Array.to_list Sys.argv)) with
  | [], [ path ] -> check path V.as_text
  | [ "--json" ], [ path ] -> check path V.as_json
  | [ ("--help" | "-h") ], _ -> print_endline usage
  | _ -> give_up usage
