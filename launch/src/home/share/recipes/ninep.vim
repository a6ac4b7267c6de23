" <Leader>p plumbs the selection, or the text under the cursor. For Vim 8.2 or later, and Neovim.

nnoremap <silent> <Leader>p :<C-U>call <SID>PlumbCursor()<CR>
xnoremap <silent> <Leader>p :<C-U>call <SID>PlumbSelection()<CR>

let s:no_rule = 'plumb: no matching plumb rule'

function! s:PlumbCursor() abort
  " A minified file is one line, longer than an argument may be.
  let before = strpart(getline('.'), 0, col('.') - 1)
  let before = strcharpart(before, max([0, strchars(before) - 4096]))
  let after = strcharpart(strpart(getline('.'), col('.') - 1), 0, 4096)
  let error = s:Plumb(['-a', 'click=' . strchars(before), '--', before . after])
  " If no rule takes what is under the cursor, one may take the line.
  call s:Show(error =~# s:no_rule ? s:Plumb(['--', before . after]) : error)
endfunction

function! s:PlumbSelection() abort
  let [clipboard, unnamed, yanked] = [&clipboard, getreginfo('"'), getreginfo('0')]
  set clipboard=
  silent noautocmd normal! gvy
  let text = getreg('0')
  call setreg('0', yanked)
  call setreg('"', unnamed)
  let &clipboard = clipboard
  call s:Show(s:Plumb(['--', text]))
endfunction

" Returns the error, if any. A name is looked for beside the buffer's file, and then in the
" working directory.
function! s:Plumb(arguments) abort
  for directory in uniq([expand('%:p:h'), getcwd()])
    let command = ['ninep', 'plumb', '-s', 'vim', '-w', directory] + a:arguments
    let output = system(join(map(command, 'shellescape(v:val)')))
    let error = v:shell_error ? trim(output) : ''
    if error !~# s:no_rule
      break
    endif
  endfor
  return error
endfunction

function! s:Show(error) abort
  if !empty(a:error)
    echohl ErrorMsg | echomsg a:error | echohl None
  endif
endfunction
