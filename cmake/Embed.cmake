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

# hw_embed_client(TARGET FOLDER) bundles the tablet's page, and embeds it as client_html, client_css and client_js.
function(hw_embed_client target folder)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/src/*)
    set(out ${CMAKE_CURRENT_BINARY_DIR}/client)
    # The page names no host. Minifying drops three.js's comments, but not those within its shaders' text.
    file(READ ${HIGHWATER_THREE} three)
    string(REGEX REPLACE "'// source: http[^']*'" "''" three "${three}")
    file(WRITE ${out}/three.new.js "${three}")
    file(COPY_FILE ${out}/three.new.js ${out}/three.js ONLY_IF_DIFFERENT)
    add_custom_command(OUTPUT ${out}/main.js ${out}/style.css
        COMMAND ${ESBUILD} ${folder}/src/main.ts ${folder}/src/style.css --bundle --minify --drop:console --format=iife
                --alias:three=${out}/three.js --target=safari14,chrome90 --log-level=warning --outdir=${out}
        DEPENDS ${sources} ${out}/three.js COMMENT "Bundling the tablet's page" VERBATIM)
    hw_embed(${target} client_html ${folder}/src/page.html)
    hw_embed(${target} client_css ${out}/style.css)
    hw_embed(${target} client_js ${out}/main.js)
endfunction()
