# Every stage in this folder is compiled to SPIR-V and embedded: water.vert becomes the symbol water_vert.
file(GLOB stages CONFIGURE_DEPENDS *.vert *.tesc *.tese *.frag *.comp)
add_library(hw_shaders STATIC)
set_target_properties(hw_shaders PROPERTIES LINKER_LANGUAGE CXX)
foreach(stage ${stages})
    get_filename_component(name ${stage} NAME)
    string(REPLACE "." "_" symbol ${name})
    set(spirv ${CMAKE_CURRENT_BINARY_DIR}/${name}.spv)
    add_custom_command(OUTPUT ${spirv}
        COMMAND Vulkan::glslc --target-env=vulkan1.2 -O -Werror -I ${CMAKE_CURRENT_SOURCE_DIR}/include
                -MD -MF ${spirv}.d -o ${spirv} ${stage}
        DEPENDS ${stage} DEPFILE ${spirv}.d COMMENT "Compiling shader ${name}" VERBATIM)
    hw_embed(hw_shaders ${symbol} ${spirv})
endforeach()
