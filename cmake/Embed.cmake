# hw_embed(TARGET SYMBOL FILE) links FILE's bytes into TARGET, to be read with HW_EMBEDDED in core/embedded.hpp.
enable_language(ASM)
function(hw_embed target symbol file)
    set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded/${symbol}.s)
    file(CONFIGURE OUTPUT ${source} CONTENT [[
.section .rodata
.global hw_@symbol@_begin, hw_@symbol@_end
.balign 16
hw_@symbol@_begin:
.incbin "@file@"
hw_@symbol@_end:
.section .note.GNU-stack,"",%progbits
]] @ONLY)
    set_source_files_properties(${source} PROPERTIES OBJECT_DEPENDS ${file})
    target_sources(${target} PRIVATE ${source})
endfunction()
